#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "shop/time.h"

// What ERP systems, process-mining programs and people call things. The words themselves are in
// vocabulary_words.cpp. Any thread may call these functions.
namespace takt {

enum class TableKind : std::uint8_t { order_list, log };

/// What a column of a table means.
enum class Field : std::uint8_t {
  order,
  line,  ///< The number of a line within an order.
  product,
  quantity,
  open_quantity,
  made_quantity,
  scrap_quantity,
  status,
  priority,
  arrival,
  arrival_time,
  due,
  due_time,
  early_cost,
  late_cost,
  reject_cost,
  done,
  activity,
  step,  ///< The number of an operation within its route.
  work_centre,
  machine,
  start,
  start_time,
  end,
  end_time,
  date,       ///< The day of a start, an end or a timestamp that is only a time of day.
  timestamp,  ///< The time of a row that records one event.
  lifecycle,
  instance,  ///< What ties the events of one operation together.
  duration,
};
inline constexpr std::size_t kFieldCount = static_cast<std::size_t>(Field::duration) + 1;

/// The fields that a kind of table may have.
std::span<const Field> fields_of(TableKind kind);
/// The field's name in settings and messages. An order list calls its `order` "id".
std::string_view key_of(Field field, TableKind kind);

/// The state of the order or operation in a row.
enum class RowStatus : std::uint8_t { open, draft, started, on_hold, finished, cancelled };
/// Reads a word such as "Not Started", or a list of SAP's codes such as "REL PRT CNF".
std::optional<RowStatus> status_of(std::string_view cell);

enum class Lifecycle : std::uint8_t { start, suspend, resume, complete, abort, other };
std::optional<Lifecycle> lifecycle_of(std::string_view cell);

/// Reads a priority that is a word: low is -1, normal 0, high 1 and urgent 2.
std::optional<int> urgency_of(std::string_view cell);
/// Whether `cell` is a label such as "Total" or "Summe:".
bool is_total_label(std::string_view cell);
/// Whether `cell` is empty, or stands for no value, as "N/A", "NULL" and "-" do.
bool is_missing_value(std::string_view cell);
/// Whether `cell` stands for no date: it is a missing value, or a word such as "ASAP".
bool is_undated(std::string_view cell);
/// Whether `cell` says yes, as "X" and "TRUE" do.
bool is_tick(std::string_view cell);
/// The unit in a heading such as "Duration (min)" or "Hours".
std::optional<TimeUnit> unit_in_heading(std::string_view heading);

/// The form in which words are compared: without case, accents, spaces and punctuation.
std::string fold_word(std::string_view text);

}  // namespace takt
