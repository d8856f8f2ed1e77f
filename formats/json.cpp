#include "formats/json.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

namespace takt {
namespace {

void append_replacing(std::string& out, std::string_view text, char old_character,
                      std::string_view replacement) {
  for (std::size_t at = text.find(old_character); at != std::string_view::npos;
       at = text.find(old_character)) {
    out.append(text.substr(0, at)).append(replacement);
    text.remove_prefix(at + 1);
  }
  out.append(text);
}

}  // namespace

Json::Json(double number) : text_(std::isfinite(number) ? fmt::format("{}", number) : "null") {}

Json::Json(std::string_view text) {
  // A trace has millions of keys and names, and few of them need escaping.
  const auto is_plain = [](char c) {
    return c >= ' ' && c <= '~' && c != '"' && c != '\\' && c != '<';
  };
  if (std::ranges::all_of(text, is_plain)) {
    text_.append(1, '"').append(text).append(1, '"');
    return;
  }
  const std::string quoted =
      nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  append_replacing(text_, quoted, '<', "\\u003c");
}

Json Json::time(std::optional<Time> time, TimeUnit unit) {
  return time ? duration(time->since_zero(), unit) : Json();
}

Json Json::duration(Duration length, TimeUnit unit) {
  return from_text(format_duration(length, unit));
}

Json Json::object(const Members& members) {
  std::string text = "{";
  for (const auto& [key, value] : members) {
    if (text.size() > 1) text += ", ";
    text.append(Json(key).text_).append(": ").append(value.text_);
  }
  text += '}';
  return from_text(std::move(text));
}

Json Json::block(const Members& members) {
  std::string text = "{\n  ";
  for (const auto& member : members) {
    if (&member != &members.front()) text += ",\n  ";
    text.append(Json(member.first).text_).append(": ");
    // Strings escape their line breaks, so every one that is found here is layout.
    append_replacing(text, member.second.text_, '\n', "\n  ");
  }
  text += "\n}";
  return from_text(std::move(text));
}

Json Json::from_text(std::string text) {
  Json json;
  json.text_ = std::move(text);
  return json;
}

}  // namespace takt
