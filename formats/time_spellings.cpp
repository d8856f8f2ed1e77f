#include "formats/time_spellings.h"

#include <algorithm>
#include <cstdint>
#include <string>

#include "formats/date_words.h"
#include "formats/names.h"
#include "shop/text.h"

namespace takt {
namespace {

enum class HalfOfDay : std::uint8_t { unknown, morning, afternoon };

struct ClockDigits {
  std::string_view hours;
  std::string_view minutes;
  std::string_view seconds;
  std::string_view fraction;
  /// Whether more than a lone number shows that this is a time.
  bool is_marked = false;
};

HalfOfDay take_half_of_day(Scanner& text) {
  Scanner ahead = text;
  ahead.take_any_of(" ");
  HalfOfDay half = HalfOfDay::unknown;
  if (ahead.take({"a.m.", "a. m.", "a.m", "am", "午前", "上午", "오전"})) {
    half = HalfOfDay::morning;
  } else if (ahead.take({"p.m.", "p. m.", "p.m", "pm", "午後", "下午", "오후"})) {
    half = HalfOfDay::afternoon;
  }
  if (half != HalfOfDay::unknown) text = ahead;
  return half;
}

/// Takes one of `marks` and the digits after it. It takes nothing unless both are there.
std::string_view take_marked_digits(Scanner& text, std::initializer_list<std::string_view> marks) {
  Scanner ahead = text;
  if (!ahead.take(marks) || !ahead.is_at_digit()) return {};
  const std::string_view digits = ahead.take_digits();
  text = ahead;
  return digits;
}

/// Takes the next word if it is one of `words`.
bool take_word_of(Scanner& text, std::initializer_list<std::string_view> words) {
  Scanner ahead = text;
  ahead.take_any_of(" ");
  if (std::ranges::count(words, ahead.take_word()) == 0) return false;
  text = ahead;
  return true;
}

std::optional<ClockDigits> take_clock_digits(Scanner& text) {
  ClockDigits clock{.hours = text.take_digits()};
  if (const std::string_view all = clock.hours; all.size() == 4 || all.size() == 6) {
    clock = {all.substr(0, 2), all.substr(2, 2), all.substr(4)};
  } else {
    const bool is_dotted = text.rest.starts_with('.');
    clock.minutes =
        take_marked_digits(text, {":", ".", "h", " h ", "u", "時", "时", "点", "시 ", "시"});
    // 8.5 would be a decimal number of hours.
    if (is_dotted && clock.minutes.size() == 1) return std::nullopt;
    clock.seconds =
        take_marked_digits(text, {is_dotted ? "." : ":", "min", "m", "分", "분 ", "분"});
  }
  if (!clock.seconds.empty()) {
    clock.fraction = take_marked_digits(text, {".", ",", ":"});
    if (text.rest == ".") text.take({"."});
  }
  if (!clock.minutes.empty()) take_word_of(text, {"min", "m", "s", "分", "분", "秒", "초"});
  clock.is_marked =
      take_word_of(text, {"uhr", "uur", "hrs", "hs", "h", "u", "ч", "時", "时", "点", "시"}) ||
      !clock.minutes.empty();
  if (clock.hours.empty() || clock.hours.size() > 2 || clock.minutes.size() > 2 ||
      clock.seconds.size() > 2)
    return std::nullopt;
  return clock;
}

std::optional<Duration> time_of(const ClockDigits& clock, HalfOfDay half) {
  int hours = value_of_digits(clock.hours);
  const int minutes = value_of_digits(clock.minutes);
  const int seconds = value_of_digits(clock.seconds);
  if (minutes > 59 || seconds > 59 || (half == HalfOfDay::morning && hours > 12))
    return std::nullopt;
  if (half == HalfOfDay::morning && hours == 12) hours = 0;
  if (half == HalfOfDay::afternoon && hours < 12) hours += 12;
  Duration time = kHour * hours + kMinute * minutes + kSecond * seconds;
  if (!clock.fraction.empty()) {
    time += parse_duration("0." + std::string(clock.fraction.substr(0, 9)), TimeUnit::second)
                .value_or(Duration());
  }
  return time <= kDay ? std::optional(time) : std::nullopt;
}

/// Takes "+01:00", "-0530", "+01" or "+1".
std::optional<Duration> take_offset(Scanner& text) {
  Scanner ahead = text;
  ahead.take_any_of(" ");
  const bool is_behind = ahead.rest.starts_with('-');
  if (!ahead.take({"+", "-"})) return std::nullopt;
  const std::string_view digits = ahead.take_digits();
  const ClockDigits clock = digits.size() == 4
                                ? ClockDigits{digits.substr(0, 2), digits.substr(2)}
                                : ClockDigits{digits, take_marked_digits(ahead, {":"})};
  const auto length = time_of(clock, HalfOfDay::unknown);
  if (digits.empty() || clock.hours.size() > 2 || clock.minutes.size() > 2 || !length)
    return std::nullopt;
  text = ahead;
  return is_behind ? -*length : *length;
}

std::optional<WrittenTime> parse_odata_time(Scanner text) {
  ClockDigits clock{.hours = text.take_digits()};
  clock.minutes = take_marked_digits(text, {"h"});
  clock.seconds = take_marked_digits(text, {"m"});
  const auto time = time_of(clock, HalfOfDay::unknown);
  if (text.rest != "s" || clock.minutes.empty() || clock.hours.size() > 2 || !time)
    return std::nullopt;
  return WrittenTime{*time};
}

}  // namespace

bool starts_with_half_of_day(Scanner text) {
  return !is_ascii(text.rest.substr(0, 1)) && take_half_of_day(text) != HalfOfDay::unknown;
}

void take_zone(Scanner& text, WrittenTime& time) {
  time.offset = take_offset(text);
  Scanner ahead = text;
  ahead.take_any_of(" ([");
  const std::string_view word = ahead.take_word();
  const bool is_region = !word.empty() && ahead.take({"/"});
  if (is_region) ahead.take_any_of("abcdefghijklmnopqrstuvwxyz/_-");
  const std::optional<Duration> named = is_region ? std::nullopt : offset_named(word);
  if (named || is_region || is_shared_zone_word(word)) {
    // As in "GMT+1".
    if (!time.offset && named == Duration()) time.offset = take_offset(ahead);
    if (!time.offset) time.offset = named;
    time.has_unclear_zone = !time.offset;
    ahead.take_any_of(")]");
    text = ahead;
  }
  // After an offset, a remark in brackets only names the zone.
  const std::string_view remark = trim(text.rest);
  if (time.offset && remark.starts_with('(') && remark.ends_with(')')) text.rest = {};
}

std::optional<WrittenTime> take_time(Scanner& text) {
  HalfOfDay half = take_half_of_day(text);
  text.take_any_of(" ");
  const std::optional<ClockDigits> clock = take_clock_digits(text);
  if (half == HalfOfDay::unknown) half = take_half_of_day(text);
  if (!clock || (!clock->is_marked && half == HalfOfDay::unknown)) return std::nullopt;
  const std::optional<Duration> since_midnight = time_of(*clock, half);
  if (!since_midnight) return std::nullopt;
  WrittenTime time{*since_midnight};
  if (!text.rest.empty()) take_zone(text, time);
  return time;
}

std::optional<WrittenTime> parse_written_time(std::string_view text) {
  const std::string folded = fold_digits(text);
  Scanner scanner{folded};
  if (scanner.take({"pt"})) return parse_odata_time(scanner);
  if (parse_number(folded)) return std::nullopt;
  scanner.take({"kl. ", "kl ", "klo ", "t"});
  const std::optional<WrittenTime> time = take_time(scanner);
  return scanner.rest.empty() ? time : std::nullopt;
}

}  // namespace takt
