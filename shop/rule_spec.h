#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "shop/input_error.h"
#include "shop/time.h"

// Rules as a user names them, and helpers to read their parameters and find them in a table.
namespace takt {

/// One parameter of a rule, as the user wrote it.
struct Parameter {
  std::string key;
  std::string value;
  SourceLocation location;
};

class CustomRule;

/// A rule, a generator or a controller as the user named it, with its parameters still as text.
/// Files and messages carry this form, so their formats do not change when a rule is added. The
/// code that implements the rule reads the parameters with a `ParameterReader`.
struct RuleSpec {
  /// Empty if the default rule applies.
  std::string name;
  std::vector<Parameter> parameters;
  SourceLocation location;
  /// If it is set, it makes the rule, and `name` is only a label. No file or message can carry it.
  std::shared_ptr<const CustomRule> custom;

  /// Returns text such as "brs" or "brs (alpha 0.3, beta 2)".
  std::string text() const;
};

/// Makes a rule that a program has supplied in place of a named one, such as a Python function. It
/// is a `CustomRouting`, a `CustomDispatch` or a `CustomRelease`, and works only in a simulation
/// whose agents are in that program's process.
class CustomRule {
 public:
  CustomRule() = default;
  CustomRule(const CustomRule&) = delete;
  CustomRule& operator=(const CustomRule&) = delete;
  virtual ~CustomRule() = default;

  /// The named rule that projections use instead.
  virtual RuleSpec substitute() const = 0;
};

/// Reads and validates the parameters of a `RuleSpec`, which must outlive it. Each call names a key
/// and its default, and throws `InputError` for a bad value. Call `finish` after the last one. One
/// thread at a time may use it.
class ParameterReader {
 public:
  ParameterReader(const RuleSpec& spec, TimeUnit unit) : spec_(&spec), unit_(unit) {}

  /// The value must be from `min` to `max`, both included.
  double number(std::string_view key, double default_value, double min, double max);
  int integer(std::string_view key, int default_value, int min, int max);
  /// `default_value` is in the scenario's time unit.
  Duration time(std::string_view key, double default_value);
  /// Like `time`, but refuses zero. The default must be above zero too.
  Duration positive_time(std::string_view key, double default_value);
  /// Returns one of `words`. The first is the default.
  std::string word(std::string_view key, const std::vector<std::string>& words);
  /// The parameter as written, or null if it is absent. `finish` then accepts this key.
  const Parameter* find(std::string_view key);

  /// Throws `InputError` if there is a parameter that no call asked for.
  void finish() const;

  const RuleSpec& spec() const { return *spec_; }
  TimeUnit unit() const { return unit_; }

 private:
  const RuleSpec* spec_;
  TimeUnit unit_;
  std::vector<std::string> asked_;
};

/// Makes the error for a `spec` whose name is not among `known`. `kind` is a phrase such as
/// "routing rule".
InputError unknown_rule(const RuleSpec& spec, std::string_view kind,
                        const std::vector<std::string>& known);

/// One line of a list of rules in `--help`.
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

/// Returns the row of `table` that is called `name`. If there is none, it throws `InputError` at
/// the location of `spec`.
template <typename Table>
const auto& row_named(const Table& table, std::string_view name, const RuleSpec& spec,
                      std::string_view kind) {
  for (const auto& row : table) {
    if (row.name == name) return row;
  }
  std::vector<std::string> known;
  known.reserve(table.size());
  for (const auto& row : table) known.emplace_back(row.name);
  throw unknown_rule({std::string(name), {}, spec.location}, kind, known);
}

}  // namespace takt
