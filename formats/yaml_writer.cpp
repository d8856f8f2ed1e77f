#include "formats/yaml_writer.h"

#include <fmt/core.h>
#include <yaml-cpp/emitter.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "formats/dates.h"
#include "shop/check.h"
#include "shop/text.h"

namespace takt {
namespace {

/// The number of keys and values in a typical order. Reserving them saves three reallocations per
/// row.
constexpr std::size_t kUsualRowSize = 10;

/// This is stricter than the emitter's own rule, so that the answer is the same in a block, in a
/// flow collection, and with every version of yaml-cpp.
bool needs_no_quotes(std::string_view text) {
  const auto is_word = [](unsigned char c) { return std::isalnum(c) != 0; };
  const auto is_safe = [&](char c) {
    return is_word(c) || std::string_view(" _.+-/").find(c) != std::string_view::npos;
  };
  return !text.empty() && is_word(text.front()) && text.back() != ' ' &&
         std::ranges::all_of(text, is_safe) && (text.size() != 4 || lower_case(text) != "null");
}

/// The emitter's path for numbers writes a scalar as it is. Its path for strings would check every
/// character against a pattern again, which is five times slower, and would quote `null`.
void emit_plain(YAML::Emitter& emitter, std::string_view text) {
  emitter.WriteIntegralType(text);
}

}  // namespace

Yaml::Yaml(Kind kind, std::string text, Layout layout)
    : kind_(kind), layout_(layout), text_(std::move(text)) {}

Yaml::Yaml(std::string text) : Yaml(Kind::plain, std::move(text)) {
  if (!needs_no_quotes(text_)) kind_ = Kind::quoted;
}

Yaml::Yaml(double number) : Yaml(Kind::plain, fmt::format("{}", number)) {}

Yaml Yaml::date(Duration since_1970) {
  return {Kind::plain, format_date(since_1970)};
}

Yaml& Yaml::add(std::string_view key, Yaml value) {
  TAKT_CHECK(kind_ == Kind::map, "only a map has keys");
  if (children_.empty()) children_.reserve(kUsualRowSize);
  children_.emplace_back(key);
  children_.push_back(std::move(value));
  return *this;
}

Yaml& Yaml::add(Yaml item) {
  TAKT_CHECK(kind_ == Kind::list, "only a list has items");
  children_.push_back(std::move(item));
  return *this;
}

void Yaml::set_comment(std::string comment) {
  TAKT_CHECK(layout_ == Layout::block, "only a block has a comment");
  text_ = std::move(comment);
}

std::string Yaml::text() const {
  YAML::Emitter emitter;
  emitter.SetPreCommentIndent(1);
  emit(emitter);
  TAKT_CHECK(emitter.good(), "the emitter accepts every value");
  return {emitter.c_str(), emitter.size()};
}

bool Yaml::is_plain_row() const {
  return kind_ == Kind::map && layout_ == Layout::flow &&
         std::ranges::all_of(children_, [](const Yaml& each) { return each.kind_ == Kind::plain; });
}

void Yaml::emit(YAML::Emitter& emitter) const {
  if (kind_ == Kind::plain) {
    emit_plain(emitter, text_);
  } else if (kind_ == Kind::quoted) {
    emitter << YAML::DoubleQuoted << text_;
  } else if (is_plain_row()) {
    // The emitter's cost is per scalar, and would double the time to write a long list of orders.
    // A row with nothing to quote or indent is therefore given to it in one piece.
    std::string row = "{";
    for (std::size_t i = 0; i < children_.size(); i += 2)
      row.append(i == 0 ? "" : ", ")
          .append(children_[i].text_)
          .append(": ")
          .append(children_[i + 1].text_);
    emit_plain(emitter, row += '}');
  } else {
    if (!text_.empty()) emitter << YAML::Comment(text_);
    if (layout_ == Layout::flow) emitter << YAML::Flow;
    emitter << (kind_ == Kind::map ? YAML::BeginMap : YAML::BeginSeq);
    for (const Yaml& child : children_) child.emit(emitter);
    emitter << (kind_ == Kind::map ? YAML::EndMap : YAML::EndSeq);
  }
}

Yaml yaml_of(const DocumentNode& node) {
  if (node.is_nothing()) return Yaml::null();
  if (node.is_scalar()) return node.value;
  Yaml collection = node.is_map() ? Yaml::map() : Yaml::list();
  for (const DocumentNode& child : node.children) {
    if (node.is_map()) {
      collection.add(child.key, yaml_of(child));
    } else {
      collection.add(yaml_of(child));
    }
  }
  return collection;
}

std::string yaml_section(std::string_view key, Yaml collection) {
  if (collection.empty()) return "";
  return "\n" + Yaml::map(Yaml::Layout::block).add(key, std::move(collection)).document();
}

YamlListWriter::YamlListWriter(std::string_view key) : emitter_(std::make_unique<YAML::Emitter>()) {
  *emitter_ << YAML::BeginMap;
  Yaml(key).emit(*emitter_);
  *emitter_ << YAML::BeginSeq;
}

YamlListWriter::~YamlListWriter() = default;

void YamlListWriter::add(const Yaml& item) {
  item.emit(*emitter_);
  TAKT_CHECK(emitter_->good(), "the emitter accepts every value");
  empty_ = false;
}

std::size_t YamlListWriter::size() const {
  return emitter_->size();
}

std::string YamlListWriter::section() const {
  // A block has no closing mark, so the text is complete after each item.
  return empty_ ? "" : fmt::format("\n{}\n", std::string_view(emitter_->c_str(), size()));
}

}  // namespace takt
