#include "node/api/time_text.h"

#include <fmt/core.h>

#include "formats/dates.h"
#include "formats/zone.h"

namespace takt {

std::string time_text(std::optional<Time> time, const FormatContext& context) {
  if (time.value_or(kNever) == kNever) return "-";
  if (context.start)
    return format_date(kSecond * (wall_clock_after(context, *time).micros() / kSecond.micros()));
  return fmt::format("{:.1f}", time->since_zero() / length_of(context.unit));
}

std::string time_text_with_unit(Time time, const FormatContext& context) {
  return context.start ? time_text(time, context)
                       : fmt::format("{} {}", name_of(context.unit), time_text(time, context));
}

std::string length_text(Duration length) {
  if (length < kSecond * 90) return fmt::format("{:.1f} s", length / kSecond);
  if (length < kMinute * 90) return fmt::format("{:.1f} min", length / kMinute);
  if (length < kDay * 2) return fmt::format("{:.1f} h", length / kHour);
  return fmt::format("{:.1f} days", length / kDay);
}

}  // namespace takt
