#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "shop/input_error.h"

// The tree that YAML, JSON, spreadsheets and benchmark files are parsed into, so that one set of
// readers validates them all.
namespace takt {

/// A value in a document, with the location where it was written. Every scalar is kept as text, and
/// the reader of each key decides its type. So "010" never becomes eight, and "no" never becomes
/// false by accident.
///
/// A node owns its children. Pointers and spans into them are valid until the node is changed. The
/// accessors throw `InputError` if the node is of the wrong kind.
struct DocumentNode {
  /// `nothing` is a null or an empty value.
  enum class Kind : std::uint8_t { nothing, scalar, list, map };

  Kind kind = Kind::nothing;
  SourceLocation location;
  /// The key of this node, if its parent is a map.
  std::string key;
  std::string value;
  /// In the order in which they were written. The keys of a map are distinct.
  std::vector<DocumentNode> children;
  /// Whether a scalar of a request's JSON body was a string, and not a number or a flag.
  bool is_json_string = false;

  bool is_nothing() const { return kind == Kind::nothing; }
  bool is_scalar() const { return kind == Kind::scalar; }
  bool is_map() const { return kind == Kind::map; }

  /// The value of a scalar.
  const std::string& text() const;
  /// The entries of a map. `nothing` counts as an empty map.
  std::span<const DocumentNode> entries() const;
  /// The items of a list. `nothing` counts as an empty list, and any other value as a list of one.
  std::span<const DocumentNode> items() const;
  /// The entry of a map, or null if it is absent or its value is `nothing`. It takes linear time.
  const DocumentNode* find(std::string_view name) const;

  /// Adds a child with this node's location. The reference is valid until the next child is added.
  DocumentNode& add(std::string name, Kind child_kind);
  DocumentNode& add(std::string name, std::string text);

  /// Makes an error at this node's location, for the caller to throw.
  InputError error(const std::string& message) const { return {location, message}; }
  /// Makes an error such as "'quantity' cannot be '0'; ", followed by `remedy`.
  InputError bad_value(const std::string& remedy) const;
};

/// A view of a map that may have only certain keys. The node and the text of `what` must outlive
/// it.
class Fields {
 public:
  /// Throws `InputError` if the node is neither a map nor `nothing`, or has a key that is not among
  /// `keys`. `keys` must not be empty. `what` names the map in errors, such as "an order".
  Fields(const DocumentNode& node, std::string_view what, std::span<const std::string_view> keys);
  Fields(const DocumentNode& node, std::string_view what,
         std::initializer_list<std::string_view> keys)
      : Fields(node, what, std::span(keys.begin(), keys.size())) {}

  /// Returns an optional entry, or null.
  const DocumentNode* find(std::string_view key) const { return node_->find(key); }
  /// Returns a required entry. It throws `InputError` if the entry is absent.
  const DocumentNode& operator[](std::string_view key) const;

 private:
  const DocumentNode* node_;
  std::string_view what_;
};

}  // namespace takt
