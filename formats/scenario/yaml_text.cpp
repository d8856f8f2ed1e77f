#include "formats/scenario/yaml_text.h"

#include <fmt/core.h>
#include <yaml-cpp/emitter.h>

#include <algorithm>
#include <cctype>

#include "shop/text.h"

namespace takt {

std::string yaml_scalar(std::string_view text) {
  const auto is_word = [](unsigned char c) { return std::isalnum(c) != 0; };
  const auto is_safe = [&](char c) {
    return is_word(c) || std::string_view(" _.+-/").find(c) != std::string_view::npos;
  };
  if (!text.empty() && is_word(text.front()) && text.back() != ' ' &&
      std::ranges::all_of(text, is_safe) && lower_case(text) != "null") {
    return std::string(text);
  }
  YAML::Emitter emitter;
  emitter << YAML::DoubleQuoted << std::string(text);
  return emitter.c_str();
}

std::string yaml_list(const std::vector<std::string>& items) {
  std::string text = "[";
  for (const std::string& item : items) text.append(text.size() > 1 ? ", " : "").append(item);
  return text + "]";
}

YamlMap& YamlMap::add(std::string_view key, double number) {
  return add_yaml(key, fmt::format("{}", number));
}

YamlMap& YamlMap::add_yaml(std::string_view key, std::string_view yaml) {
  entries_.append(entries_.empty() ? "" : ", ").append(yaml_scalar(key)).append(": ").append(yaml);
  return *this;
}

}  // namespace takt
