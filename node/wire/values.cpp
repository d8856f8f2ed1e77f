#include "node/wire/values.h"

#include <boost/locale/utf.hpp>
#include <cmath>

#include "shop/text.h"

namespace takt::wire {
namespace {

/// It leaves room above `kNever`, because a forecast can reach that and then add to it.
constexpr std::int64_t kMaxWireMicros = (kNever + kLongestTime * 4).micros();

bool is_utf8(std::string_view text) {
  namespace utf = boost::locale::utf;
  for (const auto* next = text.begin(); next != text.end();) {
    if (!utf::is_valid_codepoint(utf::utf_traits<char>::decode(next, text.end()))) return false;
  }
  return true;
}

}  // namespace

Duration read_offset(std::int64_t micros) {
  require(-kMaxWireMicros <= micros && micros <= kMaxWireMicros, "the time {} is out of range",
          micros);
  return Duration(micros);
}

Duration read_duration(std::int64_t micros) {
  require(micros >= 0, "the duration {} is negative", micros);
  return read_offset(micros);
}

Time read_time(std::int64_t micros) {
  return Time(read_offset(micros));
}

double read_number(double number) {
  require(std::isfinite(number), "{} is not a finite number", number);
  return number;
}

std::string_view checked_text(std::string_view text) {
  if (text.size() > kMaxWireTextBytes || !is_utf8(text)) {
    throw WireError(
        fmt::format("{} is not UTF-8 text of at most {} bytes", quote(text), kMaxWireTextBytes));
  }
  return text;
}

}  // namespace takt::wire
