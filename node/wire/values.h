#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "node/wire/protocol.h"
#include "shop/quantity.h"
#include "shop/time.h"

// Plain values on the wire. Here and in the rest of this folder, `write` fills a Protobuf message
// from a struct, `read` does the reverse, and both throw `WireError`.

// Converts and validates plain values. Code outside `node/wire/` uses `Codec` instead.
//
// These conventions apply to the whole folder. `write` fills a Protobuf message from a struct, and
// `write_body` sets the body of a `v1::Letter`. `read` validates a Protobuf message and returns the
// struct. All of them throw `WireError` for data that violates the protocol.
namespace takt::wire {

/// Throws a `WireError` with the formatted message if the condition is false.
template <typename... Values>
void require(bool condition, fmt::format_string<const Values&...> message,
             const Values&... values) {
  if (!condition) throw WireError(fmt::format(message, values...));
}

/// These three refuse a value that could overflow in a sum. `read_duration` also refuses a negative
/// value.
Time read_time(std::int64_t micros);
Duration read_duration(std::int64_t micros);
Duration read_offset(std::int64_t micros);

/// Refuses an infinity or a NaN.
double read_number(double number);

/// Returns `text`, unless it is too long or is not UTF-8. Protobuf would write invalid UTF-8, but
/// then fail to read it.
std::string_view checked_text(std::string_view text);

/// A due date of `kNever` is an absent field on the wire.
template <typename Out>
void write_due(Time due, Out& out) {
  if (due != kNever) out.set_due(due.micros());
}

template <typename In>
Time read_due(const In& in) {
  return in.has_due() ? read_time(in.due()) : kNever;
}

/// A quantity is two fields: the number rounded up, and its millionths, which are absent if it is
/// whole. This gives the second.
inline std::int64_t millionths_if_fraction(Quantity quantity) {
  return quantity.is_whole() ? 0 : quantity.millionths();
}

inline Quantity read_quantity(std::int64_t rounded_up, std::int64_t millionths) {
  return millionths != 0 ? Quantity::of_millionths(millionths) : Quantity(rounded_up);
}

template <typename Out>
void write_quantity(Quantity quantity, Out& out) {
  out.set_quantity(quantity.rounded_up());
  out.set_quantity_millionths(millionths_if_fraction(quantity));
}

template <typename In>
Quantity read_quantity(const In& in) {
  return read_quantity(in.quantity(), in.quantity_millionths());
}

template <typename Out>
void write_yield(Quantity yield, Out& out) {
  out.set_yield(yield.rounded_up());
  out.set_yield_millionths(millionths_if_fraction(yield));
}

template <typename In>
Quantity read_yield(const In& in) {
  return read_quantity(in.yield(), in.yield_millionths());
}

template <typename Out>
void write_scrapped(Quantity scrapped, Out& out) {
  out.set_scrapped(scrapped.rounded_up());
  out.set_scrapped_millionths(millionths_if_fraction(scrapped));
}

template <typename In>
Quantity read_scrapped(const In& in) {
  return read_quantity(in.scrapped(), in.scrapped_millionths());
}

/// A slowness of 1 is an absent field on the wire.
template <typename Out>
void write_slowness(float slowness, Out& out) {
  if (slowness != 1) out.set_slowness(slowness);
}

template <typename In>
float read_slowness(const In& in) {
  if (!in.has_slowness()) return 1;
  require(in.slowness() > 0 && in.slowness() <= 10, "the slowness {} is out of range",
          in.slowness());
  return in.slowness();
}

/// Maps the values of a C++ enum to their Protobuf numbers, which never change.
template <typename Ours, typename Theirs, std::size_t kCount>
struct EnumTable {
  /// What error messages call the enum.
  std::string_view kind;
  std::array<std::pair<Ours, Theirs>, kCount> rows;

  Theirs write(Ours value) const {
    const auto row = std::ranges::find(rows, value, &std::pair<Ours, Theirs>::first);
    require(row != rows.end(), "a {} has no number on the wire", kind);
    return row->second;
  }

  Ours read(int number) const {
    const auto row = std::ranges::find(rows, number, &std::pair<Ours, Theirs>::second);
    require(row != rows.end(), "unknown {} {}", kind, number);
    return row->first;
  }
};

template <typename Proto>
std::string serialize(const Proto& message) {
  std::string bytes = message.SerializeAsString();
  require(bytes.size() <= kMaxFrameBytes, "a message of {} bytes is over the limit of {}",
          bytes.size(), kMaxFrameBytes);
  return bytes;
}

template <typename Proto>
Proto parse(std::string_view bytes) {
  Proto message;
  if (bytes.size() > kMaxFrameBytes ||
      !message.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) {
    throw WireError(
        fmt::format("{} bytes are not a valid {}", bytes.size(), message.GetTypeName()));
  }
  return message;
}

}  // namespace takt::wire
