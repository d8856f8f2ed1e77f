#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>

namespace takt::wire {

/// Caches recent shared values together with their serialized bytes, so that a route is not encoded
/// and decoded again at every handover. The oldest entries are evicted first. One thread at a time
/// may use it.
template <typename Value>
class EncodingCache {
 public:
  using Pointer = std::shared_ptr<const Value>;

  /// The cache keeps up to this many serialized bytes, or one value if that is larger. The decoded
  /// values take about four times as much memory.
  static constexpr std::size_t kCapacity = std::size_t{256} << 10;

  /// Returns the bytes of `value`, and calls `encode()` if they are not cached. The reference is
  /// valid until the next call on the cache.
  template <typename Encode>
  const std::string& bytes_of(const Pointer& value, const Encode& encode) {
    const auto found = by_value_.find(value.get());
    return (found != by_value_.end() ? *found->second : add(value, encode())).bytes;
  }

  /// Returns the value of `bytes`, and calls `decode()` if it is not cached.
  template <typename Decode>
  Pointer value_of(const std::string& bytes, const Decode& decode) {
    const auto found = by_bytes_.find(bytes);
    return (found != by_bytes_.end() ? *found->second : add(decode(), bytes)).value;
  }

 private:
  struct Entry {
    /// Keeping the value alive ensures that no other value gets its address.
    Pointer value;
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
