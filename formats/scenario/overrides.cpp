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

/// Keys whose single value is short for a map, and the key under which that map holds the value.
constexpr auto kShorthands = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"release", "rule"},
    {"routing", "rule"},
    {"dispatch", "rule"},
    {"generate", "shop"},
    {"rework", "chance"},
    {"rush", "chance"},
});

std::vector<std::string> split_key(std::string_view key, const Place& place) {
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
  if (in_quotes || names.size() > kDeepestDocument ||
      std::ranges::any_of(names, &std::string::empty)) {
    throw InputError(place, fmt::format("{} is not a key; write names joined by dots, as "
                                        "network.delay",
                                        quote(key)));
  }
  return names;
}

void spell_out(Node& node, const Place& place) {
  for (const auto& [key, inner_key] : kShorthands) {
    if (key != node.key) continue;
    node.add(std::string(inner_key), std::exchange(node.value, {}));
    node.kind = Node::Kind::map;
    return;
  }
  throw InputError(place, fmt::format("{} is the single value {}, with no keys; set it as a whole",
                                      quote(node.key), quote(node.value)));
}

Node& item_of(Node& list, const std::string& name, const Place& place) {
  const auto index = parse_integer(name);
  if (!index || *index < 0 || *index >= std::ssize(list.children)) {
    throw InputError(place, fmt::format("{} is a list of {}, with no item {}; count from 0, or set "
                                        "it as a whole",
                                        quote(list.key), list.children.size(), quote(name)));
  }
  return list.children[*index];
}

Node& child_of(Node& node, const std::string& name, const Place& place) {
  if (node.kind == Node::Kind::list) return item_of(node, name, place);
  if (node.is_scalar()) spell_out(node, place);
  node.kind = Node::Kind::map;
  const auto found = std::ranges::find(node.children, name, &Node::key);
  if (found != node.children.end()) return *found;
  return node.children.emplace_back(Node{Node::Kind::nothing, place, name});
}

}  // namespace

void apply_override(const Override& change, Node& document) {
  const Place place{change.option};
  Node value = parse_yaml(decode_text(change.value, change.option), place);
  Node* node = &document;
  for (const std::string& name : split_key(change.key, place)) node = &child_of(*node, name, place);
  value.key = node->key;
  *node = std::move(value);
}

}  // namespace takt
