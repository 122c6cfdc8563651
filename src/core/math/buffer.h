#pragma once

#include <cstddef>

namespace hact {

// An array of doubles. Solvers make and drop tables of a few sizes, and fresh pages from the system
// can cost more than the arithmetic on them. So freed arrays are kept for reuse, up to 64 MB.
class Buffer {
 public:
  Buffer() = default;
  // The numbers are left unset.
  explicit Buffer(std::size_t size);
  Buffer(const Buffer& other);
  Buffer(Buffer&& other) noexcept;
  Buffer& operator=(const Buffer& other);
  Buffer& operator=(Buffer&& other) noexcept;
  ~Buffer();

  std::size_t size() const { return size_; }
  double* data() { return data_; }
  const double* data() const { return data_; }
  void fill(double value);

 private:
  double* data_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace hact
