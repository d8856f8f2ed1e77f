#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "shop/input_error.h"

namespace takt {

/// A value of a document, with where it was written. Every scalar is text: whoever reads a key
/// knows what it should hold, so "010" is never eight and "no" is never false by accident.
///
/// The accessors throw `InputError` if the value is of another kind.
struct DocumentNode {
  enum class Kind : std::uint8_t { nothing, scalar, list, map };

  Kind kind = Kind::nothing;
  SourceLocation place;
  std::string key;  ///< under which its map holds it
  std::string value;
  std::vector<DocumentNode> children;  ///< as written; a map's keys are distinct

  bool is_nothing() const { return kind == Kind::nothing; }
  bool is_scalar() const { return kind == Kind::scalar; }
  bool is_map() const { return kind == Kind::map; }

  const std::string& text() const;
  /// A map's entries. Nothing counts as an empty map.
  std::span<const DocumentNode> entries() const;
  /// A list's items. Nothing counts as an empty list, and any other value as a list of one.
  std::span<const DocumentNode> items() const;
  /// A map's entry, or null if it is absent or holds nothing. It takes linear time.
  const DocumentNode* find(std::string_view name) const;

  /// Add a child, at this node's place, and return it. That lasts until the next is added.
  DocumentNode& add(std::string name, Kind child_kind);
  DocumentNode& add(std::string name, std::string text);

  InputError error(const std::string& message) const { return {place, message}; }
  /// As "quantity cannot be '0'; " and the remedy.
  InputError bad_value(const std::string& remedy) const;
};

/// A map whose keys are fixed. The node must outlive it.
class Fields {
 public:
  /// Refuses any key that is not among `keys`. `what` is "an order" or the like.
  Fields(const DocumentNode& node, std::string_view what, std::span<const std::string_view> keys);
  Fields(const DocumentNode& node, std::string_view what,
         std::initializer_list<std::string_view> keys)
      : Fields(node, what, std::span(keys.begin(), keys.size())) {}

  const DocumentNode* find(std::string_view key) const { return node_->find(key); }
  /// A key that must be there.
  const DocumentNode& operator[](std::string_view key) const;

 private:
  const DocumentNode* node_;
  std::string_view what_;
};

}  // namespace takt
