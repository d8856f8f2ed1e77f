#include "node/storage/postgres/schema.h"

#include <array>

namespace takt::postgres {
namespace {

// What a user can write is `bytea`, because `text` refuses NUL. The column `journal` is an `id` of
// `takt_journals`. It is no foreign key, which would cost a search for each row that is written.
// Each index has a condition, so that a plan that is made for a small table cannot take it for a
// search by another column.
constexpr auto kTables = std::to_array<const char*>({
    // `digest` is the sum of the facts' checksums, so that a missing fact is noticed.
    R"(CREATE TABLE takt_journals (
         id bigint PRIMARY KEY, shop text NOT NULL, agent text NOT NULL, format bigint NOT NULL,
         term bigint NOT NULL DEFAULT 0, version bigint NOT NULL DEFAULT 0,
         holder text NOT NULL DEFAULT '', lease_micros bigint NOT NULL DEFAULT 0,
         digest bigint NOT NULL DEFAULT 0, retired boolean NOT NULL DEFAULT false,
         UNIQUE (shop, agent)) WITH (fillfactor = 20))",
    R"(CREATE TABLE takt_facts (
         journal bigint, kind text COLLATE "C", first bigint, second bigint, peer bytea,
         body bytea NOT NULL, checksum bigint NOT NULL,
         PRIMARY KEY (journal, kind, first, second, peer)) WITH (fillfactor = 70))",
    R"(CREATE TABLE takt_events (
         journal bigint, number bigint, time bigint NOT NULL, order_number bigint, started bigint,
         body bytea NOT NULL, checksum bigint NOT NULL, PRIMARY KEY (journal, number)))",
    "CREATE INDEX ON takt_events (journal, order_number, number) WHERE order_number IS NOT NULL",
    "CREATE INDEX ON takt_events (journal, number) WHERE order_number IS NULL",
    "CREATE INDEX ON takt_events (journal, time, started) WHERE started IS NOT NULL",
    R"(CREATE TABLE takt_past_orders (
         journal bigint, number bigint, id bytea NOT NULL, closed bigint NOT NULL,
         search bytea NOT NULL, body bytea NOT NULL, checksum bigint NOT NULL,
         PRIMARY KEY (journal, number)))",
    "CREATE INDEX ON takt_past_orders (journal, id) WHERE id IS NOT NULL",
    "CREATE INDEX ON takt_past_orders (journal, closed) WHERE closed IS NOT NULL",
    // Takt never reads these. They are kept for a person.
    R"(CREATE TABLE takt_damaged_rows (
         journal bigint NOT NULL, found timestamptz NOT NULL DEFAULT clock_timestamp(),
         source text NOT NULL, contents jsonb NOT NULL))",
});

}  // namespace

bool has_tables(Connection& connection) {
  // Unlike `to_regclass`, this sees a table that was made while the transaction waited for a lock.
  return connection.integer(
             "SELECT count(*) FROM pg_tables "
             "WHERE tablename = 'takt_journals' AND schemaname = current_schema()") != 0;
}

void create_tables(Connection& connection) {
  if (has_tables(connection)) return;
  connection.transact([&] {
    connection.run("SELECT pg_advisory_xact_lock(hashtext('takt_journals'))");
    if (has_tables(connection)) return;
    for (const char* statement : kTables) connection.run(statement);
  });
}

}  // namespace takt::postgres
