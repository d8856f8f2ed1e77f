#include "node/storage/archive_tables.h"

#include <algorithm>
#include <array>

#include "coordinator/order_book.h"
#include "shop/input_error.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr auto kArchiveSchema = std::to_array<const char*>({
    // `started` is set for an event that ends an attempt.
    "CREATE TABLE events (number INTEGER PRIMARY KEY, time INTEGER NOT NULL, order_number INTEGER, "
    "started INTEGER, body BLOB NOT NULL)",
    "CREATE INDEX events_by_order ON events (order_number)",
    "CREATE INDEX attempts_by_end ON events (time, started) WHERE started IS NOT NULL",
    // `search` is the id and the product in lower case, on two lines.
    "CREATE TABLE past_orders (number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, closed INTEGER "
    "NOT NULL, search TEXT NOT NULL, body BLOB NOT NULL)",
    // A search reads only this index, which is far smaller than the table.
    "CREATE INDEX past_orders_to_search ON past_orders (number, closed, search)",
    "CREATE INDEX past_orders_by_end ON past_orders (closed)",
});

/// One expiry drops no more rows than this from each table, so that it delays no heartbeat.
constexpr std::int64_t kExpiredAtOnce = 5000;

/// SQLite has only signed integers.
std::int64_t as_integer(std::uint64_t number) {
  return static_cast<std::int64_t>(std::min<std::uint64_t>(number, INT64_MAX));
}

}  // namespace

ArchiveTables::ArchiveTables(Database& database, Codec& codec)
    : database_(&database), codec_(&codec) {
  if (database.run("SELECT count(*) FROM sqlite_schema WHERE name = 'events'") != "0") return;
  database.transact([&] {
    for (const char* statement : kArchiveSchema) database.run(statement);
  });
}

void ArchiveTables::store(const Fact& fact) {
  using Value = Database::Value;
  if (const auto* expiry = std::get_if<Expiry>(&fact)) {
    expire(expiry->before);
    return;
  }
  const std::string body = codec_->encode_fact(fact);
  if (const auto* event = std::get_if<HistoryEvent>(&fact)) {
    database_->run(
        "REPLACE INTO events VALUES (?, ?, ?, ?, ?)",
        {as_integer(event->number), event->time.micros(),
         event->job ? Value(as_integer(event->job->order)) : nullptr,
         event->times ? Value(event->times->started.micros()) : nullptr, Database::Blob{body}});
    return;
  }
  const BookedOrder past = BookedOrder::of(std::get<PastOrder>(fact));
  const ProductId product = past.spec->product->id;
  const std::string search =
      lower_case(past.spec->id + "\n" + (product ? codec_->names().products[product] : ""));
  database_->run(
      "REPLACE INTO past_orders VALUES (?, ?, ?, ?, ?)",
      {as_integer(past.number), past.spec->id, past.end().micros(), search, Database::Blob{body}});
}

void ArchiveTables::expire(Time before) {
  // It stops at the first event that is to stay, so the numbers that are left have no gap.
  database_->run(
      "DELETE FROM events WHERE number < (SELECT min(number) FROM ("
      "SELECT number FROM (SELECT number, time FROM events ORDER BY number LIMIT ?2) WHERE time >= "
      "?1 "
      "UNION ALL SELECT min(number) + ?2 FROM events UNION ALL SELECT max(number) FROM events))",
      {before.micros(), kExpiredAtOnce});
  database_->run(
      "DELETE FROM past_orders WHERE number IN (SELECT number FROM past_orders WHERE closed < ? "
      "LIMIT ?)",
      {before.micros(), kExpiredAtOnce});
}

template <typename Kind>
std::vector<Kind> ArchiveTables::select(const std::string& sql,
                                        std::initializer_list<Database::Value> values) {
  std::vector<Kind> found;
  try {
    database_->each(sql, values, [&](const Database::Row& row) {
      Fact fact = codec_->decode_fact(row.bytes(0));
      if (!std::holds_alternative<Kind>(fact)) throw WireError("a row is of the wrong kind");
      found.push_back(std::move(std::get<Kind>(fact)));
    });
  } catch (const WireError& error) {
    throw InputError({database_->path()}, std::string("the journal is damaged: ") + error.what());
  }
  return found;
}

std::vector<HistoryEvent> ArchiveTables::events(const EventFilter& filter) {
  const std::string condition =
      filter.order || filter.without_order ? "order_number IS ?1" : "?1 IS NULL";
  return select<HistoryEvent>(
      "SELECT body FROM events WHERE " + condition +
          " AND number > ?2 AND number <= ?3 AND time >= ?4 AND time < ?5 ORDER BY number LIMIT ?6",
      {filter.order ? Database::Value(as_integer(*filter.order)) : nullptr,
       as_integer(filter.since), as_integer(filter.up_to), filter.time.from.micros(),
       filter.time.to.micros(), as_integer(filter.limit)});
}

std::vector<HistoryEvent> ArchiveTables::attempts(Interval window, std::size_t limit) {
  return select<HistoryEvent>(
      "SELECT body FROM events INDEXED BY attempts_by_end WHERE started IS NOT NULL AND time >= ? "
      "AND started < ? ORDER BY time DESC LIMIT ?",
      {window.from.micros(), window.to.micros(), as_integer(limit)});
}

std::uint64_t ArchiveTables::first_event() {
  return std::stoull(database_->run("SELECT coalesce(min(number), 0) FROM events"));
}

std::optional<PastOrder> ArchiveTables::order(const std::string& id) {
  std::vector<PastOrder> found =
      select<PastOrder>("SELECT body FROM past_orders WHERE id = ?", {id});
  return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

std::vector<PastOrder> ArchiveTables::orders(const ListOrders& list, std::size_t limit) {
  const std::string search = lower_case(list.search);
  return select<PastOrder>(
      "SELECT body FROM past_orders INDEXED BY past_orders_to_search WHERE number >= ? AND closed "
      ">= ? AND instr(search, ?) > 0 ORDER BY number LIMIT ?",
      {as_integer(list.from), list.open_since.micros(), search, as_integer(limit)});
}

}  // namespace takt
