#include "formats/yaml.h"

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/mark.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <set>
#include <sstream>
#include <utility>

#include "shop/text.h"

namespace takt {
namespace {

using Kind = DocumentNode::Kind;

/// Inside braces, YAML splits `time: uniform(25, 35)` at the comma, and reads "35)" as a key.
void refuse_cut_brackets(const DocumentNode& map) {
  const auto cut = std::ranges::adjacent_find(
      map.children, [](const DocumentNode& left, const DocumentNode& right) {
        return right.is_nothing() &&
               std::ranges::count(left.value, '(') > std::ranges::count(left.value, ')');
      });
  if (cut == map.children.end()) return;
  throw cut->error(
      fmt::format("{} is cut short by a comma; inside {{ }}, put the whole value in "
                  "quotes, as \"uniform(25, 35)\"",
                  quote(cut->value)));
}

void refuse_repeated_keys(const DocumentNode& map) {
  std::set<std::string_view> seen;
  for (const DocumentNode& entry : map.children) {
    if (seen.insert(entry.key).second) continue;
    throw entry.error(
        fmt::format("the key {} is repeated; remove or rename one", quote(entry.key)));
  }
}

/// Replaces a `<<` entry with those entries of its maps that `map` lacks.
void merge(DocumentNode& map) {
  const auto found = std::ranges::find(map.children, "<<", &DocumentNode::key);
  if (found == map.children.end()) return;
  const DocumentNode sources = std::move(*found);
  map.children.erase(found);
  std::set<std::string> keys;
  for (const DocumentNode& entry : map.children) keys.insert(entry.key);
  for (const DocumentNode& source : sources.items()) {
    for (const DocumentNode& entry : source.entries()) {
      if (keys.insert(entry.key).second) map.children.push_back(entry);
    }
  }
}

/// Builds the tree from the parser's events. yaml-cpp's own tree keeps repeated keys, lets aliases
/// loop, and is slow to search.
class TreeBuilder : public YAML::EventHandler {
 public:
  explicit TreeBuilder(SourceLocation origin) : origin_(std::move(origin)) {}

  DocumentNode take_root() { return std::move(root_); }
  SourceLocation location_of(const YAML::Mark& mark) const {
    return {origin_.source, origin_.line > 0 ? origin_.line + mark.line : 0};
  }

  void OnDocumentStart(const YAML::Mark& mark) override {
    // The parser does not advance past a stray comma, and would report empty documents there
    // forever.
    if (mark.pos == document_start_) {
      throw InputError(location_of(mark), "this is not YAML or JSON; look for a stray comma");
    }
    document_start_ = mark.pos;
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add({Kind::nothing, location_of(mark)}, anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    refuse_tag(mark, tag);
    add({Kind::scalar, location_of(mark), {}, value}, anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchored_.find(anchor);
    if (found == anchored_.end()) {
      throw InputError(location_of(mark),
                       "this alias is inside its own anchor; write the value out");
    }
    count_copy(found->second, open_.size(), location_of(mark));
    add(found->second, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Kind::list, mark, tag, anchor);
  }
  void OnSequenceEnd() override { close(); }

  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Kind::map, mark, tag, anchor);
  }
  void OnMapEnd() override {
    refuse_cut_brackets(open_.back().node);
    refuse_repeated_keys(open_.back().node);
    merge(open_.back().node);
    close();
  }

 private:
  struct Collection {
    DocumentNode node;
    YAML::anchor_t anchor;
    /// In a map, the key whose value comes next.
    std::optional<DocumentNode> key;
  };

  void refuse_tag(const YAML::Mark& mark, const std::string& tag) const {
    if (tag.size() < 2 || tag.starts_with("tag:yaml.org,")) return;
    throw InputError(location_of(mark),
                     fmt::format("the tag {} means nothing here; remove it, or put "
                                 "the value in quotes",
                                 quote(tag)));
  }

  static void limit_depth(std::size_t depth, const SourceLocation& location) {
    if (depth <= kMaxDocumentDepth) return;
    throw InputError(location,
                     fmt::format("this is nested over {} deep; flatten it", kMaxDocumentDepth));
  }

  void count_copy(const DocumentNode& node, std::size_t depth, const SourceLocation& location) {
    limit_depth(depth, location);
    aliased_bytes_ +=
        sizeof node + node.location.source.size() + node.key.size() + node.value.size();
    if (aliased_bytes_ > kMaxAliasedBytes) {
      throw InputError(location, fmt::format("aliases expand to over {} MiB; use fewer",
                                             kMaxAliasedBytes >> 20U));
    }
    for (const DocumentNode& child : node.children) count_copy(child, depth + 1, location);
  }

  void open(Kind kind, const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor) {
    refuse_tag(mark, tag);
    open_.push_back({{kind, location_of(mark)}, anchor});
    limit_depth(open_.size(), open_.back().node.location);
  }

  void close() {
    Collection closed = std::move(open_.back());
    open_.pop_back();
    add(std::move(closed.node), closed.anchor);
  }

  void add(DocumentNode node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      count_copy(node, 0, node.location);
      anchored_[anchor] = node;
    }
    if (open_.empty()) {
      set_root(std::move(node));
      return;
    }
    Collection& parent = open_.back();
    if (parent.node.is_map() && !parent.key) {
      if (!node.is_scalar()) throw node.error("a key must be text; put it in quotes");
      parent.key = std::move(node);
      return;
    }
    if (parent.key) {
      node.key = std::move(parent.key->value);
      node.location = std::move(parent.key->location);
      parent.key.reset();
    }
    parent.node.children.push_back(std::move(node));
  }

  void set_root(DocumentNode node) {
    if (node.is_nothing()) return;
    if (!root_.is_nothing()) {
      throw node.error("a second document starts here; remove it, or the '---' before it");
    }
    root_ = std::move(node);
  }

  SourceLocation origin_;
  DocumentNode root_{Kind::nothing, origin_};
  std::vector<Collection> open_;
  std::map<YAML::anchor_t, DocumentNode> anchored_;
  std::size_t aliased_bytes_ = 0;
  int document_start_ = -1;
};

/// JSON escapes a character beyond U+FFFF as a surrogate pair, which YAML refuses. Text that is not
/// JSON stays unchanged, because a backslash in it may be literal.
std::string with_surrogates_joined(const std::string& text) {
  if (text.find("\\u") == std::string::npos || !nlohmann::json::accept(text)) return text;
  const auto half = [&](std::size_t at) { return std::stoul(text.substr(at + 2, 4), nullptr, 16); };
  std::string joined;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\\') {
      joined += text[at];
    } else if (text[at + 1] == 'u' && half(at) >> 10U == 0xD800 >> 10U) {
      joined += fmt::format("\\U{:08X}",
                            0x10000 + ((half(at) & 0x3FFU) << 10U) + (half(at + 6) & 0x3FFU));
      at += 11;
    } else {
      joined += text.substr(at++, 2);
    }
  }
  return joined;
}

}  // namespace

DocumentNode parse_yaml(const std::string& text, const SourceLocation& origin) {
  TreeBuilder builder(origin);
  std::istringstream stream(with_surrogates_joined(text));
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    throw InputError(builder.location_of(error.mark),
                     fmt::format("this is not YAML or JSON ({}); check the brackets, quotes and "
                                 "indentation up to here, and indent with spaces",
                                 error.msg));
  }
  return builder.take_root();
}

}  // namespace takt
