#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace takt {

/// A YAML scalar that reads back as `text` anywhere in a document. It is quoted only if need be.
std::string yaml_scalar(std::string_view text);

/// A list on one line, of items that are already YAML.
std::string yaml_list(const std::vector<std::string>& items);

/// A map on one line.
class YamlMap {
 public:
  /// The value is text, which is quoted if need be.
  YamlMap& add(std::string_view key, std::string_view text) {
    return add_yaml(key, yaml_scalar(text));
  }
  YamlMap& add(std::string_view key, double number);
  YamlMap& add(std::string_view key, const YamlMap& map) { return add_yaml(key, map.text()); }
  YamlMap& add_yaml(std::string_view key, std::string_view yaml);

  std::string text() const { return "{" + entries_ + "}"; }

 private:
  std::string entries_;
};

}  // namespace takt
