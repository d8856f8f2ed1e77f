#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>

namespace takt::wire {

/// The latest shared values to cross the wire, each with its bytes, so that a route is not encoded
/// and decoded again at every hop. The oldest are forgotten first.
template <typename Value>
class EncodingCache {
 public:
  using Pointer = std::shared_ptr<const Value>;

  /// It keeps this many bytes, or one value if that is larger. Decoded, they take about four times
  /// as much.
  static constexpr std::size_t kCapacity = std::size_t{256} << 10;

  /// The bytes of `value`, good until the next call. If it is new, `encode()` makes them.
  template <typename Encode>
  const std::string& bytes_of(const Pointer& value, const Encode& encode) {
    const auto found = by_value_.find(value.get());
    return (found != by_value_.end() ? *found->second : add(value, encode())).bytes;
  }

  /// The value of `bytes`. If they are new, `decode()` makes it.
  template <typename Decode>
  Pointer value_of(const std::string& bytes, const Decode& decode) {
    const auto found = by_bytes_.find(bytes);
    return (found != by_bytes_.end() ? *found->second : add(decode(), bytes)).value;
  }

 private:
  struct Entry {
    Pointer value;  ///< held, so that no other value can take its address
    std::string bytes;
  };

  const Entry& add(Pointer value, std::string bytes) {
    size_ += bytes.size();
    for (; size_ > kCapacity && !entries_.empty(); entries_.pop_front()) {
      size_ -= entries_.front().bytes.size();
      by_value_.erase(entries_.front().value.get());
      by_bytes_.erase(entries_.front().bytes);
    }
    entries_.push_back({std::move(value), std::move(bytes)});
    const Entry& entry = entries_.back();
    by_value_.emplace(entry.value.get(), &entry);
    by_bytes_.emplace(entry.bytes, &entry);
    return entry;
  }

  std::deque<Entry> entries_;
  std::unordered_map<const Value*, const Entry*> by_value_;
  std::unordered_map<std::string_view, const Entry*> by_bytes_;
  std::size_t size_ = 0;
};

}  // namespace takt::wire
