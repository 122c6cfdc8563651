#pragma once

#include <functional>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>

namespace hact {

// A refusal: its cause, and the numbers that a message about it needs. R supplies the wording.
class Failure : public std::runtime_error {
 public:
  using Numbers = std::map<std::string, double>;
  explicit Failure(const std::string& cause, Numbers numbers = {})
      : std::runtime_error(cause), numbers_(std::move(numbers)) {}
  const Numbers& numbers() const { return numbers_; }

  Failure with(const std::string& name, double number) const {
    Failure more = *this;
    more.numbers_[name] = number;
    return more;
  }

 private:
  Numbers numbers_;
};

// A solver gave up, on a problem that may well have a solution. A search can try a nearer one.
class Stall : public Failure {
 public:
  using Failure::Failure;
};

// Called between steps of long work. It interrupts by throwing a type of the caller's own, so the
// core catches nothing but Failure.
using Poll = std::function<void()>;

}  // namespace hact
