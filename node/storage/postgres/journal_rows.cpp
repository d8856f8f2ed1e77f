#include "node/storage/postgres/journal_rows.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "node/storage/journal_tables.h"
#include "node/storage/postgres/commit.h"
#include "node/storage/postgres/schema.h"
#include "node/system/log.h"
#include "shop/text.h"

namespace takt::postgres {
namespace {

constexpr const char* kBeginSnapshot = "BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY";
constexpr std::size_t kRowsPerBatch = 2000;

/// A client that is paused in the middle of sending can keep its lock, and no timeout of the server
/// covers that. This ends its session, which undoes its write.
constexpr const char* kEndStalledWriter = R"(
  SELECT pg_terminate_backend(pid) FROM pg_stat_activity
  WHERE backend_xid = (SELECT xmax FROM takt_journals WHERE id = $1)
    AND wait_event = 'ClientRead' AND usename = current_user)";

/// If the file cannot be read later on, the last password is used.
std::function<std::string()> password_reader(const NodeDirectory& node_directory,
                                             const std::string& file) {
  if (file.empty()) return [] { return std::string(); };
  return [node_directory, file, password = node_directory.read_secret(file)]() mutable {
    try {
      password = node_directory.read_secret(file);
    } catch (const InputError& error) {
      log_line(error.what());
    }
    return password;
  };
}

}  // namespace

JournalRows::JournalRows(const NodeDirectory& node_directory, const DatabaseSettings& settings,
                         const std::string& agent, const std::string& application_name)
    : connection_({settings.connection, password_reader(node_directory, settings.password_file),
                   application_name, std::clamp(settings.lease, kSecond * 3, kSecond * 10),
                   [agent](const std::string& line) { log_line(agent + ": " + line); }}),
      shop_(settings.shop),
      agent_(agent) {}

std::string JournalRows::name() const {
  return "the journal of " + agent_ + " in PostgreSQL";
}

std::optional<JournalRows::Header> JournalRows::find() {
  if (!std::exchange(has_tables_, false) && !has_tables(connection_)) return std::nullopt;
  std::optional<Header> found;
  std::int64_t format = kFormat;
  connection_.run(
      "SELECT id, term, version, holder, lease_micros, retired::int::bigint, format "
      "FROM takt_journals WHERE shop = $1 AND agent = $2",
      {shop_, agent_}, [&](const Row& row) {
        found = {
            row.integer(0),
            {static_cast<std::uint64_t>(row.integer(1)), static_cast<std::uint64_t>(row.integer(2)),
             std::string(row.bytes(3)), Duration(row.integer(4))},
            row.integer(5) != 0};
        format = row.integer(6);
      });
  has_tables_ = true;
  if (format != kFormat) {
    throw InputError(
        {name()},
        fmt::format("it has format {}, and this program reads format {}; use a newer Takt", format,
                    kFormat));
  }
  if (found) id_ = found->id;
  return found;
}

void JournalRows::create(std::int64_t id, const std::function<void()>& fill) {
  create_tables(connection_);
  connection_.transact([&] {
    connection_.run(R"(
      WITH old AS (DELETE FROM takt_journals WHERE shop = $1 AND agent = $2 AND retired RETURNING id),
           facts AS (DELETE FROM takt_facts WHERE journal = (SELECT id FROM old)),
           events AS (DELETE FROM takt_events WHERE journal = (SELECT id FROM old))
      DELETE FROM takt_past_orders WHERE journal = (SELECT id FROM old))",
                    {shop_, agent_});
    connection_.run("INSERT INTO takt_journals (id, shop, agent, format) VALUES ($1, $2, $3, $4)",
                    {id, shop_, agent_, kFormat});
    id_ = id;
    written_ = {};
    fill();
  });
}

void JournalRows::set_retired(bool is_retired) {
  connection_.run("UPDATE takt_journals SET retired = $2 <> 0, term = term + 1 WHERE id = $1",
                  {id_, is_retired ? 1 : 0});
  if (const auto header = find()) written_ = header->lease;
}

bool JournalRows::write(const LeaseCondition& condition, const LeaseRecord& next,
                        const RowBatch& batch) {
  try {
    if (!commit_if(connection_, id_, condition, next, batch)) return false;
  } catch (const LockTimeout&) {
    if (next.term != condition.term) connection_.run(kEndStalledWriter, {id_});
    throw;
  }
  written_ = next;
  return true;
}

void JournalRows::commit(const RowBatch& batch) {
  if (!write({written_.term, written_.holder, written_.version, written_.version}, written_, batch))
    throw DiskError("another copy has taken the lease");
}

/// `rest` continues the condition. Its values are numbered from 2.
template <typename Kind>
void JournalRows::each(const std::string& rest, Values values,
                       const std::function<void(Kind)>& visit) {
  values.emplace(values.begin(), id_);
  connection_.run(fmt::format("SELECT {}, checksum FROM takt_{} WHERE journal = $1 {}",
                              RowTable<Kind>::kColumns, RowTable<Kind>::kName, rest),
                  values, [&](const Row& row) { visit(RowTable<Kind>::read(row)); });
}

template <typename Kind>
std::vector<Kind> JournalRows::select(const std::string& rest, Values values) {
  std::vector<Kind> rows;
  each<Kind>(rest, std::move(values), [&](Kind row) { rows.push_back(std::move(row)); });
  return rows;
}

/// Call it within a snapshot.
void JournalRows::each_fact(const std::function<void(FactRow)>& visit) {
  std::int64_t digest = 0;
  each<FactRow>("ORDER BY kind, first, second, peer", {}, [&](FactRow row) {
    digest += row.checksum;
    visit(std::move(row));
  });
  const auto stored = connection_.integer("SELECT digest FROM takt_journals WHERE id = $1", {id_});
  if (!stored) throw DiskError("the database no longer has the journal");
  if (stored != digest) throw JournalDamage(name(), "its facts are not those that were committed");
}

std::vector<FactRow> JournalRows::facts() {
  std::vector<FactRow> rows;
  connection_.transact([&] { each_fact([&](FactRow row) { rows.push_back(std::move(row)); }); },
                       kBeginSnapshot);
  return rows;
}

std::vector<EventRow> JournalRows::events(const ArchiveReader::EventFilter& filter) {
  Values values{as_integer(filter.since), as_integer(filter.up_to), filter.time.from.micros(),
                filter.time.to.micros(), as_integer(filter.limit)};
  std::string rest = "AND number > $2 AND number <= $3 AND time >= $4 AND time < $5 ";
  if (filter.order) {
    rest += "AND order_number BETWEEN $7 AND $7 ORDER BY order_number, number ";
    values.emplace_back(as_integer(*filter.order));
  } else {
    rest += filter.without_order ? "AND order_number IS NULL ORDER BY number " : "ORDER BY number ";
  }
  return select<EventRow>(rest + "LIMIT $6", std::move(values));
}

std::vector<EventRow> JournalRows::attempts(Interval window, std::size_t limit) {
  return select<EventRow>(
      "AND started IS NOT NULL AND time >= $2 AND started < $3 ORDER BY time DESC, started DESC "
      "LIMIT $4",
      {window.from.micros(), window.to.micros(), as_integer(limit)});
}

std::uint64_t JournalRows::first_event() {
  return connection_.integer("SELECT min(number) FROM takt_events WHERE journal = $1", {id_})
      .value_or(0);
}

std::optional<PastOrderRow> JournalRows::past_order(const std::string& id) {
  std::vector<PastOrderRow> rows =
      select<PastOrderRow>("AND id BETWEEN $2 AND $2 ORDER BY id", {Bytes{id}});
  return rows.empty() ? std::nullopt : std::optional(std::move(rows.front()));
}

std::vector<PastOrderRow> JournalRows::past_orders(const ListOrders& list, std::size_t limit) {
  return select<PastOrderRow>(
      "AND number >= $2 AND closed >= $3 AND position($4 IN search) > 0 ORDER BY number LIMIT $5",
      {as_integer(list.from), list.open_since.micros(), Bytes{lower_case(list.search)},
       as_integer(limit)});
}

void JournalRows::read_all(const BatchReader& reader) {
  RowBatch batch;
  const auto into = [&]<typename Kind>(std::vector<Kind>& rows) {
    return [&](Kind row) {
      verify(row, name());
      rows.push_back(std::move(row));
      if (batch.size() >= kRowsPerBatch) reader(std::exchange(batch, {}));
    };
  };
  connection_.transact(
      [&] {
        each_fact(into(batch.facts));
        each<EventRow>("ORDER BY number", {}, into(batch.events));
        each<PastOrderRow>("ORDER BY number", {}, into(batch.past_orders));
      },
      kBeginSnapshot);
  if (batch.size() > 0) reader(batch);
}

/// It finds rows by their place, because their keys may be what is damaged.
template <typename Kind>
std::size_t JournalRows::set_damaged_aside(const BodyCheck& is_readable) {
  constexpr int kPlace = RowTable<Kind>::kChecksum + 1;
  std::size_t count = 0;
  Array places(std::string{});
  connection_.run(fmt::format("SELECT {}, checksum, ctid::text FROM takt_{} WHERE journal = $1",
                              RowTable<Kind>::kColumns, RowTable<Kind>::kName),
                  {id_}, [&](const Row& stored) {
                    const Kind row = RowTable<Kind>::read(stored);
                    if (is_intact(row) && is_readable(row.body)) return;
                    places.add(std::string(stored.bytes(kPlace)));
                    ++count;
                  });
  connection_.run(
      fmt::format("WITH gone AS (DELETE FROM takt_{} WHERE ctid = ANY ($1::tid[]) RETURNING *) "
                  "INSERT INTO takt_damaged_rows (journal, source, contents) "
                  "SELECT journal, $2, to_jsonb(gone) FROM gone",
                  RowTable<Kind>::kName),
      {places.value(), std::string(RowTable<Kind>::kName)});
  return count;
}

std::string JournalRows::salvage(const FactRow& fault, const BodyCheck& is_readable) {
  std::size_t count = 0;
  connection_.transact([&] {
    // The first commit locks the lease for the whole transaction.
    commit({});
    count = set_damaged_aside<FactRow>(is_readable) + set_damaged_aside<EventRow>(is_readable) +
            set_damaged_aside<PastOrderRow>(is_readable);
    commit({.facts = {fault}});
    connection_.run(
        "UPDATE takt_journals SET digest = "
        "(SELECT sum(checksum & 4294967295) FROM takt_facts WHERE journal = $1) WHERE id = $1",
        {id_});
  });
  return fmt::format("damaged rows that were moved to the table takt_damaged_rows: {}", count);
}

}  // namespace takt::postgres
