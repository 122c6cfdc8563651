#pragma once

#include <utility>

#include "core/math/failure.h"

namespace hact {

// The most numbers that one table may hold: 800 MB, so that a few fit in 4 GB.
inline constexpr double kMostNumbers = 1e8;

// Polls by the work done rather than by the step, since a step may take nanoseconds or seconds.
class Pacer {
 public:
  explicit Pacer(Poll poll = {}) : poll_(std::move(poll)) {}

  void count(double operations) {
    done_ += operations;
    while (done_ >= kBetweenPolls) {
      done_ -= kBetweenPolls;
      if (poll_) poll_();
    }
  }

 private:
  // About a millisecond. R looks at its time limit on only some polls, so a long step earns many.
  static constexpr double kBetweenPolls = 2e5;

  Poll poll_;
  double done_ = 0.0;
};

}  // namespace hact
