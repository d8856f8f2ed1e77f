#include "node/storage/archive_tables.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "node/storage/journal_tables.h"
#include "shop/text.h"

namespace takt {

template <typename Row>
std::vector<Row> ArchiveTables::select(const std::string& index, const std::string& rest,
                                       std::initializer_list<Database::Value> values) {
  const std::string table = RowTable<Row>::kName;
  std::vector<Row> rows;
  std::vector<std::int64_t> numbers;
  database_->read_at_once([&] {
    rows = select_rows<Row>(
        *database_, (index.empty() ? "NOT INDEXED " : "INDEXED BY " + index + " ") + rest, values);
    database_->each(fmt::format("SELECT number FROM {} INDEXED BY {}_twin {}", table,
                                index.empty() ? table : index, rest),
                    values, [&](const Database::Row& row) { numbers.push_back(row.integer(0)); });
  });
  if (std::ranges::equal(rows, numbers, {}, &Row::number)) return rows;
  throw JournalDamage(database_->path(),
                      fmt::format("the table {} and its indexes disagree", quote(table)));
}

std::vector<EventRow> ArchiveTables::events(const ArchiveReader::EventFilter& filter) {
  const bool by_order = filter.order || filter.without_order;
  return select<EventRow>(
      by_order ? "events_by_order" : "",
      fmt::format("WHERE {} AND number > ?2 AND number <= ?3 AND time >= ?4 AND time < ?5 ORDER BY "
                  "number LIMIT ?6",
                  by_order ? "order_number IS ?1" : "?1 IS NULL"),
      {filter.order ? Database::Value(as_integer(*filter.order)) : nullptr,
       as_integer(filter.since), as_integer(filter.up_to), filter.time.from.micros(),
       filter.time.to.micros(), as_integer(filter.limit)});
}

std::vector<EventRow> ArchiveTables::attempts(Interval window, std::size_t limit) {
  return select<EventRow>("attempts_by_end",
                          "WHERE started IS NOT NULL AND time >= ? AND started < ? ORDER BY time "
                          "DESC, started DESC, number DESC LIMIT ?",
                          {window.from.micros(), window.to.micros(), as_integer(limit)});
}

std::uint64_t ArchiveTables::first_event() {
  const std::vector<EventRow> first = select<EventRow>("", "ORDER BY number LIMIT 1", {});
  return first.empty() ? 0 : static_cast<std::uint64_t>(first.front().number);
}

std::optional<PastOrderRow> ArchiveTables::past_order(const std::string& id) {
  std::vector<PastOrderRow> found = select<PastOrderRow>("past_orders_by_id", "WHERE id = ?", {id});
  return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

std::vector<PastOrderRow> ArchiveTables::past_orders(const ListOrders& list, std::size_t limit) {
  const std::string search = lower_case(list.search);
  return select<PastOrderRow>(
      "past_orders_to_search",
      "WHERE number >= ? AND closed >= ? AND instr(search, ?) > 0 ORDER BY number LIMIT ?",
      {as_integer(list.from), list.open_since.micros(), search, as_integer(limit)});
}

}  // namespace takt
