#include "formats/document_node.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "shop/text.h"

namespace takt {

const std::string& DocumentNode::text() const {
  if (is_nothing()) throw bad_value("write a value, in quotes if it is the word null");
  if (!is_scalar()) throw bad_value("write a single value, in quotes if it contains : [ or {");
  return value;
}

std::span<const DocumentNode> DocumentNode::entries() const {
  if (!is_map() && !is_nothing()) throw bad_value("write keys with values, as {key: value}");
  return children;
}

std::span<const DocumentNode> DocumentNode::items() const {
  if (kind == Kind::list || is_nothing()) return children;
  return {this, 1};
}

const DocumentNode* DocumentNode::find(std::string_view name) const {
  const auto all = entries();
  const auto found = std::ranges::find(all, name, &DocumentNode::key);
  return found == all.end() || found->is_nothing() ? nullptr : &*found;
}

DocumentNode& DocumentNode::add(std::string name, Kind child_kind) {
  return children.emplace_back(DocumentNode{child_kind, location, std::move(name)});
}

DocumentNode& DocumentNode::add(std::string name, std::string text) {
  return children.emplace_back(
      DocumentNode{Kind::scalar, location, std::move(name), std::move(text)});
}

InputError DocumentNode::bad_value(const std::string& remedy) const {
  std::string shown = quote(value);
  if (!is_scalar()) shown = is_map() ? "a map" : "a list";
  if (is_nothing()) shown = "empty";
  return error(
      fmt::format("{} cannot be {}; {}", key.empty() ? "this entry" : quote(key), shown, remedy));
}

Fields::Fields(const DocumentNode& node, std::string_view what,
               std::span<const std::string_view> keys)
    : node_(&node), what_(what) {
  if (!node.is_map() && !node.is_nothing()) {
    throw node.bad_value(fmt::format("write {} as {{{}: ...}}", what, *keys.begin()));
  }
  for (const DocumentNode& entry : node.children) {
    if (std::ranges::find(keys, entry.key) != keys.end()) continue;
    throw entry.error(fmt::format("unknown key {} in {}; {}", quote(entry.key), what,
                                  suggest(entry.key, {keys.begin(), keys.end()})));
  }
}

const DocumentNode& Fields::operator[](std::string_view key) const {
  if (const DocumentNode* found = find(key)) return *found;
  throw node_->error(fmt::format("{} needs {}; add it", what_, quote(key)));
}

}  // namespace takt
