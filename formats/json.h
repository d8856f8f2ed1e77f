#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "shop/quantity.h"
#include "shop/time.h"

// Writes JSON. To read it, use `parse_yaml`.
namespace takt {

/// A JSON value to be written. It exists because a time may have more digits than a double holds,
/// which rules out nlohmann-json's values.
///
/// A value can only be made from typed parts, so its text is always valid JSON. The text contains
/// no "<", so it is also safe inside an HTML script element. A value owns its text and nothing
/// else: a large array takes no more memory than its output. It never changes, so threads may
/// share it.
class Json {
 public:
  /// The keys of an object with their values, in the order in which they are written.
  using Members = std::vector<std::pair<std::string, Json>>;

  Json(std::nullptr_t = nullptr) : text_("null") {}
  /// This is a template so that a pointer cannot become `true`.
  template <std::same_as<bool> Bool>
  Json(Bool flag) : text_(flag ? "true" : "false") {}
  template <std::integral Integer>
    requires(!std::same_as<Integer, bool>)
  Json(Integer number) : text_(std::to_string(number)) {}
  Json(char) = delete;
  /// The shortest text that reads back as `number`. A number that is not finite becomes null.
  Json(double number);
  /// The exact decimal number, which is an integer if the quantity is whole.
  Json(Quantity quantity) : text_(quantity.text()) {}
  /// A string is always quoted and escaped. Bytes that are not UTF-8 become U+FFFD.
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  template <typename Value>
  Json(const std::optional<Value>& value) : Json(value ? Json(*value) : Json()) {}

  /// An empty string becomes null.
  static Json string_or_null(std::string_view text) { return text.empty() ? Json() : Json(text); }
  /// The exact decimal number of `unit`s, or null if there is no time.
  static Json time(std::optional<Time> time, TimeUnit unit);
  static Json duration(Duration length, TimeUnit unit);

  /// An object on one line.
  static Json object(const Members& members);
  /// An object with one member per line. Blocks inside it are indented to fit.
  static Json block(const Members& members);

  /// An array on one line, of what `to_value` returns for each item. It may be a member pointer.
  template <typename Items, typename ToValue = std::identity>
  static Json array(const Items& items, ToValue to_value = {}) {
    std::string text = "[";
    for (const auto& item : items) {
      if (text.size() > 1) text += ',';
      text += Json(std::invoke(to_value, item)).text_;
    }
    text += ']';
    return from_text(std::move(text));
  }

  /// The same value, with a line break after it wherever it is written.
  Json with_line_break() const { return from_text(document()); }

  const std::string& text() const { return text_; }
  /// The text of a whole file or response, which ends in a newline.
  std::string document() const { return text_ + "\n"; }

 private:
  static Json from_text(std::string text);

  std::string text_;
};

}  // namespace takt
