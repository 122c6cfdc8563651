#include "core/math/buffer.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

namespace hact {
namespace {

// AddressSanitizer must see each array's true end.
#ifdef __SANITIZE_ADDRESS__
constexpr std::size_t kMostKept = 0;
#else
constexpr std::size_t kMostKept = std::size_t{1} << 23;
#endif

// Sizes are rounded up to one of four steps between powers of two.
struct SizeClass {
  explicit SizeClass(std::size_t size) {
    std::size_t unit = 4;
    for (; 8 * unit < size; unit *= 2) index += 4;
    const std::size_t units = std::max<std::size_t>((size + unit - 1) / unit, 5);
    index += units - 5;
    capacity = size > kMostKept / 4 ? size : units * unit;
  }

  std::size_t index = 0;
  std::size_t capacity;
};

// For each size class, a list of free arrays, each of which starts with the address of the next.
class Shelf {
 public:
  Shelf() = default;
  Shelf(const Shelf&) = delete;
  Shelf& operator=(const Shelf&) = delete;
  ~Shelf() { clear(); }

  double* take(std::size_t size) {
    const SizeClass kind(size);
    if (size > kMostKept / 4 || first_[kind.index] == nullptr) return new double[kind.capacity];
    kept_ -= kind.capacity;
    return pop(first_[kind.index]);
  }

  void put(double* array, std::size_t size) {
    const SizeClass kind(size);
    if (size > kMostKept / 4) {
      delete[] array;
      return;
    }
    // What fills the shelf is mostly left from earlier problems.
    if (kept_ + kind.capacity > kMostKept) clear();
    kept_ += kind.capacity;
    std::memcpy(array, static_cast<void*>(&first_[kind.index]), sizeof(double*));
    first_[kind.index] = array;
  }

 private:
  static double* pop(double*& first) {
    double* array = first;
    std::memcpy(static_cast<void*>(&first), array, sizeof(double*));
    return array;
  }

  void clear() {
    for (double*& first : first_) {
      while (first != nullptr) delete[] pop(first);
    }
    kept_ = 0;
  }

  std::array<double*, 96> first_{};
  std::size_t kept_ = 0;
};

// The core runs on one thread.
Shelf& shelf() {
  static Shelf only;
  return only;
}

}  // namespace

Buffer::Buffer(std::size_t size) : data_(size > 0 ? shelf().take(size) : nullptr), size_(size) {}

Buffer::Buffer(const Buffer& other) : Buffer(other.size_) {
  std::copy_n(other.data_, size_, data_);
}

Buffer::Buffer(Buffer&& other) noexcept
    : data_(std::exchange(other.data_, nullptr)), size_(std::exchange(other.size_, 0)) {}

Buffer& Buffer::operator=(const Buffer& other) {
  if (this == &other) return *this;
  if (size_ != other.size_) *this = Buffer(other.size_);
  std::copy_n(other.data_, size_, data_);
  return *this;
}

Buffer& Buffer::operator=(Buffer&& other) noexcept {
  std::swap(data_, other.data_);
  std::swap(size_, other.size_);
  return *this;
}

Buffer::~Buffer() {
  if (data_ != nullptr) shelf().put(data_, size_);
}

void Buffer::fill(double value) {
  if (value == 0.0 && size_ > 0) {
    std::memset(data_, 0, size_ * sizeof(double));
  } else {
    std::fill_n(data_, size_, value);
  }
}

}  // namespace hact
