#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "formats/document_node.h"
#include "shop/time.h"

namespace YAML {  // NOLINT(readability-identifier-naming): the name is yaml-cpp's
class Emitter;
}

// Writes YAML. To read it, use `parse_yaml`.
namespace takt {

/// A YAML value to be written by yaml-cpp's emitter. It owns its parts, and keeps them in the order
/// in which they were added. It has no lock, so only one thread may change it.
///
/// The spelling of text and of flow collections must not change: the fingerprint in a study's
/// logbook is computed from it.
class Yaml {
 public:
  /// A flow collection is written on one line, in brackets, with everything inside it. A block has
  /// a line for each entry.
  enum class Layout : std::uint8_t { flow, block };

  /// Text is quoted unless it is a simple word or phrase. `parse_yaml` reads it back unchanged, and
  /// never gives a type to a word such as `no` or `010`.
  Yaml(std::string text);
  Yaml(std::string_view text) : Yaml(std::string(text)) {}
  Yaml(const char* text) : Yaml(std::string(text)) {}
  /// The shortest text that reads back as `number`.
  Yaml(double number);
  template <std::integral Integer>
  Yaml(Integer number) : Yaml(Kind::plain, std::to_string(number)) {}
  /// This is a template so that a pointer cannot become `true`.
  template <std::integral Bool>
    requires std::same_as<Bool, bool>
  Yaml(Bool flag) : Yaml(Kind::plain, flag ? "true" : "false") {}

  static Yaml null() { return {Kind::plain, "null"}; }
  /// A date and time on the wall clock, as `format_date` spells it.
  static Yaml date(Duration since_1970);
  static Yaml map(Layout layout = Layout::flow) { return {Kind::map, "", layout}; }
  static Yaml list(Layout layout = Layout::flow) { return {Kind::list, "", layout}; }
  /// A flow list of the given items.
  template <typename Items>
  static Yaml list_of(const Items& items) {
    Yaml result = list();
    for (const auto& item : items) result.add(item);
    return result;
  }

  /// Adds an entry to a map.
  Yaml& add(std::string_view key, Yaml value);
  /// Adds an item to a list.
  Yaml& add(Yaml item);
  /// Puts a comment before a block: after its key, or on the first line of the document.
  void set_comment(std::string comment);

  /// Whether a map or a list has nothing in it.
  bool empty() const { return children_.empty(); }

  /// The value as YAML, with no final newline.
  std::string text() const;
  /// The text of a whole file, which ends in a newline.
  std::string document() const { return text() + "\n"; }

 private:
  friend class YamlListWriter;
  enum class Kind : std::uint8_t { plain, quoted, list, map };

  Yaml(Kind kind, std::string text, Layout layout = Layout::flow);
  void emit(YAML::Emitter& emitter) const;
  bool is_plain_row() const;

  Kind kind_;
  Layout layout_;
  std::string text_;            ///< A scalar's text, or a collection's comment.
  std::vector<Yaml> children_;  ///< In a map, each key is followed by its value.
};

/// Converts a parsed node to a value in flow layout. Two documents that differ only in layout,
/// quotes or comments give the same value.
Yaml yaml_of(const DocumentNode& node);

/// One top-level key with its value, after an empty line. An empty map or list gives no text.
/// Sections can be joined, and added to the `document` of a block map.
std::string yaml_section(std::string_view key, Yaml collection);

/// Writes a section whose value is a long block list. It keeps only the text of the items, to save
/// memory. One thread at a time may use it.
class YamlListWriter {
 public:
  explicit YamlListWriter(std::string_view key);
  YamlListWriter(const YamlListWriter&) = delete;
  YamlListWriter& operator=(const YamlListWriter&) = delete;
  ~YamlListWriter();

  void add(const Yaml& item);
  bool empty() const { return empty_; }
  /// The bytes that were written so far.
  std::size_t size() const;
  /// The text that `yaml_section` would give for these items.
  std::string section() const;

 private:
  std::unique_ptr<YAML::Emitter> emitter_;
  bool empty_ = true;
};

}  // namespace takt
