#include "report/json_text.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "formats/zone.h"

namespace takt {
namespace {

std::string replaced(std::string_view text, char old_character, std::string_view replacement) {
  std::string result;
  for (const char c : text) {
    if (c == old_character) {
      result += replacement;
    } else {
      result += c;
    }
  }
  return result;
}

std::string joined(const JsonMembers& members, std::string_view separator) {
  std::string text;
  for (const auto& [key, value] : members) {
    text += fmt::format("{}{}: {}", text.empty() ? "" : separator, json_string(key), value);
  }
  return text;
}

}  // namespace

std::string json_string(std::string_view text) {
  const std::string quoted =
      nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  return replaced(quoted, '<', "\\u003c");
}

std::string json_number(double value) {
  return fmt::format("{}", value);
}

std::string json_object(const JsonMembers& members) {
  return "{" + joined(members, ", ") + "}";
}

std::string json_block(const JsonMembers& members) {
  return "{" + replaced("\n" + joined(members, ",\n"), '\n', "\n  ") + "\n}";
}

std::string zone_json(std::optional<Duration> start, const std::string& zone) {
  if (!start || zone.empty()) return "null";
  return json_object({{"name", json_string(zone)},
                      {"start", json_number(utc_at(*start, zone).utc / kMillisecond)}});
}

}  // namespace takt
