#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/document_node.h"
#include "shop/limits.h"
#include "shop/scenario.h"

// Reads single values from the nodes of a document. Each reader throws `InputError` at the node's
// location if the value is invalid. A returned reference points into the node.
namespace takt {

/// Reads text for which `is_name` is true.
const std::string& read_name(const DocumentNode& node);
/// Reads the key of a map's entry as a name.
const std::string& read_key(const DocumentNode& entry);

/// Wraps an option's value for the scenario file's readers, so that their errors name the option.
inline DocumentNode option_value(const std::string& option, const std::string& value) {
  return {.kind = DocumentNode::Kind::scalar, .location = {option}, .key = "it", .value = value};
}

/// Reads a number or a percentage from 0 to `max`.
double read_number(const DocumentNode& node, double max = kMaxNumber);
inline double read_chance(const DocumentNode& node) {
  return read_number(node, 1);
}
std::int64_t read_integer(const DocumentNode& node, std::int64_t min,
                          std::int64_t max = kMaxNumber);
/// Reads one of `words`, and returns its index.
std::size_t read_word(const DocumentNode& node, const std::vector<std::string>& words);
/// Reads true, false, yes or no, in upper or lower case.
bool read_flag(const DocumentNode& node);

/// Reads a duration that is not negative. A number with no suffix is in the scenario's unit.
Duration read_time(const DocumentNode& node, const Scenario& scenario);
Distribution read_random_time(const DocumentNode& node, const Scenario& scenario);
Distribution read_factor(const DocumentNode& node);

/// Reads a date into the scenario's `start` and `start_fold`. Its time zone must be set already.
void read_start(const DocumentNode& node, Scenario& scenario);
/// Formats them so that `read_start` reads them back.
std::string format_start(const Scenario& scenario);
DateOrder read_date_order(const DocumentNode& node);
/// Reads the name of a time zone in the tz database, and returns its `portable_zone_name`.
std::string read_zone(const DocumentNode& node);
/// Formats `time` as a date that `read_due` reads back.
std::string format_instant(Time time, const Scenario& scenario);
/// Formats `time` as a number of time units, or as a date if it is before time 0. `read_due` reads
/// it back.
std::string format_time_or_date(Time time, const Scenario& scenario);
/// Reads a time or a date that is not before time 0. A date with no time of day means the start of
/// that day. Dates need the scenario's `start`.
Time read_instant(const DocumentNode& node, const Scenario& scenario);
/// Like `read_instant`, but a date may be before time 0, and a date with no time of day means the
/// end of that day.
Time read_due(const DocumentNode& node, const Scenario& scenario);
/// Like `read_instant`, but a date may be before time 0.
Time read_period_start(const DocumentNode& node, const Scenario& scenario);

/// Makes the error for a `name` that is not among `known`. `kind` is a word such as "stage".
InputError unknown_name(const SourceLocation& location, std::string_view kind,
                        std::string_view name, const std::vector<std::string>& known);

/// Returns the id of `name`. It throws `unknown_name` if that is not in `table`.
template <typename IdType>
IdType id_named(const NameTable<IdType>& table, std::string_view kind, std::string_view name,
                const SourceLocation& location) {
  if (const IdType id = table.find(name)) return id;
  throw unknown_name(location, kind, name, table.all());
}

/// Returns the id of the name in `node`, or none if `node` is null.
template <typename IdType>
IdType read_id(const DocumentNode* node, const NameTable<IdType>& table, std::string_view kind) {
  return node == nullptr ? IdType() : id_named(table, kind, node->text(), node->location);
}

/// Returns the index of the machine called `name` in the list of `stage`. It throws `InputError` if
/// the stage has no such machine.
std::size_t position_in_stage(const Scenario& scenario, StageId stage, std::string_view name,
                              const SourceLocation& location);

}  // namespace takt
