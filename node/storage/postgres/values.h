#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

struct pg_result;  // NOLINT(readability-identifier-naming): the library names it

// Parameters and results in PostgreSQL's binary format, so that no value is ever escaped or parsed.
namespace takt::postgres {

/// Bytes for a `bytea`. Unlike `text`, they may contain NUL.
struct Bytes {
  std::string_view bytes;
};

/// A parameter of a statement, with its type. It owns a copy of what it was made from.
struct Value {
  Value(std::optional<std::int64_t> number);
  Value(std::int64_t number) : Value(std::optional(number)) {}
  Value(const std::string& text);
  Value(Bytes bytes);

  unsigned type = 0;
  /// Without data, the value is NULL.
  std::optional<std::string> data;
};

using Values = std::vector<Value>;

/// Builds an array of one dimension, so that one statement can carry any number of rows.
class Array {
 public:
  /// `example` gives the type of the elements.
  explicit Array(const Value& example) : element_type_(example.type) {}

  void add(const Value& element);
  Value value() const;

 private:
  unsigned element_type_;
  std::uint32_t count_ = 0;
  bool has_null_ = false;
  std::string elements_;
};

/// One row of a result. It is valid only while it is being visited.
class Row {
 public:
  Row(const pg_result* result, int index) : result_(result), index_(index) {}

  /// For `text` and `bytea`.
  std::string_view bytes(int column) const;
  /// For `bigint`. NULL gives 0.
  std::int64_t integer(int column) const;
  bool is_null(int column) const;

 private:
  const pg_result* result_;
  int index_;
};

}  // namespace takt::postgres
