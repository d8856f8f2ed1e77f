#include "formats/scenario/overrides.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "formats/text_file.h"
#include "formats/yaml.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Keys whose scalar value is short for a map, each with the key of that value in the map. For
/// example, `routing: brs` is short for `routing: {rule: brs}`.
constexpr auto kShorthands = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"release", "rule"},
    {"routing", "rule"},
    {"dispatch", "rule"},
    {"generate", "shop"},
    {"rework", "chance"},
    {"rush", "chance"},
});

std::vector<std::string> split_key(std::string_view key, const SourceLocation& location) {
  std::vector<std::string> names(1);
  bool in_quotes = false;
  for (const char c : trim(key)) {
    if (c == '"') {
      in_quotes = !in_quotes;
    } else if (c == '.' && !in_quotes) {
      names.emplace_back();
    } else {
      names.back() += c;
    }
  }
  if (in_quotes || names.size() > kMaxDocumentDepth ||
      std::ranges::any_of(names, &std::string::empty)) {
    throw InputError(location, fmt::format("{} is not a key; write names joined by dots, as "
                                           "network.delay",
                                           quote(key)));
  }
  return names;
}

void expand_shorthand(DocumentNode& node, const SourceLocation& location) {
  for (const auto& [key, inner_key] : kShorthands) {
    if (key != node.key) continue;
    node.add(std::string(inner_key), std::exchange(node.value, {}));
    node.kind = DocumentNode::Kind::map;
    return;
  }
  throw InputError(location,
                   fmt::format("{} is the single value {}, with no keys; set it as a whole",
                               quote(node.key), quote(node.value)));
}

DocumentNode& item_of(DocumentNode& list, const std::string& name, const SourceLocation& location) {
  const auto index = parse_integer(name);
  if (!index || *index < 0 || *index >= std::ssize(list.children)) {
    throw InputError(location,
                     fmt::format("{} is a list of {}, with no item {}; count from 0, or set "
                                 "it as a whole",
                                 quote(list.key), list.children.size(), quote(name)));
  }
  return list.children[*index];
}

DocumentNode& child_of(DocumentNode& node, const std::string& name,
                       const SourceLocation& location) {
  if (node.kind == DocumentNode::Kind::list) return item_of(node, name, location);
  if (node.is_scalar()) expand_shorthand(node, location);
  node.kind = DocumentNode::Kind::map;
  const auto found = std::ranges::find(node.children, name, &DocumentNode::key);
  if (found != node.children.end()) return *found;
  return node.children.emplace_back(DocumentNode{DocumentNode::Kind::nothing, location, name});
}

}  // namespace

void apply_override(const Override& setting, DocumentNode& document) {
  const SourceLocation location{setting.option};
  DocumentNode value = parse_yaml(decode_text(setting.value, setting.option), location);
  DocumentNode* node = &document;
  for (const std::string& name : split_key(setting.key, location))
    node = &child_of(*node, name, location);
  value.key = node->key;
  *node = std::move(value);
}

}  // namespace takt
