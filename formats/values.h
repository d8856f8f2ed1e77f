#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/document_node.h"
#include "shop/limits.h"
#include "shop/scenario.h"

// Readers of single values. Each throws `InputError`.
namespace takt {

const std::string& read_name(const DocumentNode& node);
/// The key of a map's entry, as a name.
const std::string& read_key(const DocumentNode& entry);

double read_number(const DocumentNode& node, double max = kLargestNumber);
inline double read_chance(const DocumentNode& node) {
  return read_number(node, 1);
}
std::int64_t read_integer(const DocumentNode& node, std::int64_t min,
                          std::int64_t max = kLargestNumber);
/// The index of the word among `words`.
std::size_t read_word(const DocumentNode& node, const std::vector<std::string>& words);
bool read_flag(const DocumentNode& node);

Duration read_time(const DocumentNode& node, const Scenario& scenario);
Distribution read_random_time(const DocumentNode& node, const Scenario& scenario);
Distribution read_factor(const DocumentNode& node);

/// A date, as the time since 1970 on the scenario's wall clock.
Duration read_date(const DocumentNode& node, const Scenario& scenario = {});
DateOrder read_date_order(const DocumentNode& node);
const std::string& read_zone(const DocumentNode& node);
/// As a date that `read_due` reads back.
std::string format_instant(Time time, const Scenario& scenario);
/// As a number of time units, or as a date if it is before time 0. `read_due` reads it back.
std::string format_time_or_date(Time time, const Scenario& scenario);
/// A time or a date, not before time 0.
Time read_instant(const DocumentNode& node, const Scenario& scenario);
/// The same, but a date may be before time 0, and a date alone means that day's end.
Time read_due(const DocumentNode& node, const Scenario& scenario);
/// As `read_due`, but a date alone means that day's start.
Time read_period_start(const DocumentNode& node, const Scenario& scenario);

InputError unknown_name(const SourceLocation& location, std::string_view kind,
                        std::string_view name, const std::vector<std::string>& known);

/// The id of a name that must be in `table`. `kind` is "stage" or the like.
template <typename IdType>
IdType id_named(const NameTable<IdType>& table, std::string_view kind, std::string_view name,
                const SourceLocation& location) {
  if (const IdType id = table.find(name)) return id;
  throw unknown_name(location, kind, name, table.all());
}

/// The same for a node's text. No node gives no id.
template <typename IdType>
IdType read_id(const DocumentNode* node, const NameTable<IdType>& table, std::string_view kind) {
  return node == nullptr ? IdType() : id_named(table, kind, node->text(), node->place);
}

/// The place of the machine called `name` in the list of `stage`.
std::size_t position_in_stage(const Scenario& scenario, StageId stage, std::string_view name,
                              const SourceLocation& location);

}  // namespace takt
