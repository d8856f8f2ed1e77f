#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string_view>

// Takes the parts of a date or a time from the front of a text.
namespace takt {

inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

inline bool is_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, is_digit);
}

/// The value of at most nine digits, or 0 for none.
inline int value_of_digits(std::string_view digits) {
  int value = 0;
  for (const char c : digits.substr(0, 9)) value = value * 10 + (c - '0');
  return value;
}

/// What is left of a text in lower case. Copy it to look ahead. The text must outlive it.
struct Scanner {
  std::string_view rest;

  bool is_at_digit() const { return !rest.empty() && is_digit(rest.front()); }

  /// Takes the first of `texts` that comes next, and returns whether any did.
  bool take(std::initializer_list<std::string_view> texts) {
    const auto* const found =
        std::ranges::find_if(texts, [&](std::string_view text) { return rest.starts_with(text); });
    if (found != texts.end()) rest.remove_prefix(found->size());
    return found != texts.end();
  }
  std::string_view take_digits() { return take_while(is_digit); }
  /// Takes letters. Every character outside ASCII counts as one.
  std::string_view take_word() {
    return take_while([](signed char c) { return c < 0 || (c >= 'a' && c <= 'z'); });
  }
  std::string_view take_any_of(std::string_view marks) {
    return take_while([&](char c) { return marks.find(c) != std::string_view::npos; });
  }

  template <typename Predicate>
  std::string_view take_while(Predicate fits) {
    const std::string_view taken(rest.begin(), std::ranges::find_if_not(rest, fits));
    rest.remove_prefix(taken.size());
    return taken;
  }
};

}  // namespace takt
