#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>

// The version and the limits of the wire protocol, which docs/protocol.md describes.
namespace takt {

inline constexpr std::uint32_t kProtocolVersion = 1;

/// A peer that sends a frame of more bytes is disconnected.
inline constexpr std::size_t kMaxFrameBytes = std::size_t{64} << 20;
/// On the wall clock, a message or a request of more bytes is refused. The limit for a request is
/// lower, because an order's jobs add data to what the order contained.
inline constexpr std::size_t kMaxLetterBytes = std::size_t{16} << 20;
inline constexpr std::size_t kMaxRequestBytes = std::size_t{4} << 20;
/// A turn or its effects continue in a new frame after this many bytes.
inline constexpr std::size_t kFrameSplitBytes = std::size_t{1} << 20;
/// The limit in bytes for a name, an order's id or a rule's parameter.
inline constexpr std::size_t kMaxWireTextBytes = std::size_t{64} << 10;
/// The number of names of each kind that one process accepts.
inline constexpr std::size_t kMaxWireNames = 1'000'000;
/// How deeply `one_of` and `any_order` may be nested. Protobuf's parsers stop at 100 levels, and
/// each of these takes three.
inline constexpr int kMaxWireRouteDepth = 30;

/// Data that was received violates the protocol, or data that is to be sent would violate it.
class WireError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace takt
