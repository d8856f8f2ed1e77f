#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>

namespace takt {

inline constexpr std::uint32_t kProtocolVersion = 1;

/// In bytes. A peer that sends more is disconnected.
inline constexpr std::size_t kLargestFrame = std::size_t{64} << 20;
/// On the wall clock, larger ones are refused. An order must leave room for what its jobs gather.
inline constexpr std::size_t kLargestLetter = std::size_t{16} << 20;
inline constexpr std::size_t kLargestRequest = std::size_t{4} << 20;
/// A turn, or its effects, goes on in another frame once it has passed this many bytes.
inline constexpr std::size_t kFullFrame = std::size_t{1} << 20;
/// In bytes, of a name, an order's id or a rule's parameter.
inline constexpr std::size_t kLongestWireText = std::size_t{64} << 10;
/// Of each kind, that one process will learn.
inline constexpr std::size_t kMostWireNames = 1'000'000;
/// Of `one_of` and `any_order`. Protobuf's parsers stop at 100 levels, and each of these takes
/// three.
inline constexpr int kDeepestWireRoute = 30;

/// Something received breaks the protocol, or something to be sent would.
class WireError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace takt
