#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "shop/input_error.h"
#include "shop/time.h"

namespace takt {

struct Parameter {
  std::string key;
  std::string value;
  SourceLocation place;
};

/// A rule or a generator as the user named it, with its parameters still as text. Files and the
/// wire carry this form, so neither changes when a rule is added. Whoever owns the rule reads it.
struct RuleSpec {
  std::string name;  ///< empty for the default
  std::vector<Parameter> parameters;
  SourceLocation place;

  /// "brs", or "brs (alpha 0.3, beta 2)".
  std::string text() const;
};

/// Reads the parameters of a `RuleSpec`, which must outlive it. Each call names a key and its
/// default, and throws `InputError` for a bad value.
class ParameterReader {
 public:
  ParameterReader(const RuleSpec& spec, TimeUnit unit) : spec_(&spec), unit_(unit) {}

  double number(std::string_view key, double default_value, double min, double max);
  int integer(std::string_view key, int default_value, int min, int max);
  /// The default is in the scenario's unit.
  Duration time(std::string_view key, double default_value);
  Duration positive_time(std::string_view key, double default_value);
  /// One of `words`, of which the first is the default.
  std::string word(std::string_view key, const std::vector<std::string>& words);
  /// The parameter as written, or null.
  const Parameter* find(std::string_view key);

  /// Refuses any parameter that no call asked for.
  void finish() const;

  const RuleSpec& choice() const { return *spec_; }
  TimeUnit unit() const { return unit_; }

 private:
  const RuleSpec* spec_;
  TimeUnit unit_;
  std::vector<std::string> asked_;
};

/// The error for a `choice` that is not in a table of rules. `kind` is "routing rule" or the like.
InputError unknown_rule(const RuleSpec& spec, std::string_view kind,
                        const std::vector<std::string>& known);

/// A line of `--help`.
struct Listing {
  std::string name;
  std::string summary;
};

/// The names and summaries of a table whose rows have both.
template <typename Table>
std::vector<Listing> listing_of(const Table& table) {
  std::vector<Listing> listing;
  listing.reserve(table.size());
  for (const auto& row : table)
    listing.push_back({std::string(row.name), std::string(row.summary)});
  return listing;
}

/// The row of `table` called `name`. It throws `InputError`, at the place of `choice`.
template <typename Table>
const auto& row_named(const Table& table, std::string_view name, const RuleSpec& spec,
                      std::string_view kind) {
  for (const auto& row : table) {
    if (row.name == name) return row;
  }
  std::vector<std::string> known;
  known.reserve(table.size());
  for (const auto& row : table) known.emplace_back(row.name);
  throw unknown_rule({std::string(name), {}, spec.place}, kind, known);
}

}  // namespace takt
