// takt_commit DIRECTORY CONNECTION FACTS EVENTS commits the same batches to a journal in SQLite and
// to one in PostgreSQL, in turn. It prints the microseconds of each pair of commits on a line.

#include <fmt/core.h>

#include <random>
#include <string>

#include "node/storage/journal.h"
#include "node/storage/postgres/journal_rows.h"
#include "node/system/event_loop.h"

namespace {

constexpr int kWarmUpCommits = 50;
constexpr int kTimedCommits = 1000;
constexpr std::size_t kBodyBytes = 200;
/// A fact is erased this many commits after it was stored.
constexpr std::uint64_t kFactLifetime = 40;

takt::RowBatch batch_of(std::uint64_t commit, std::uint64_t facts, std::int64_t events) {
  const std::string body(kBodyBytes, static_cast<char>(commit));
  takt::RowBatch batch;
  for (std::uint64_t fact = 0; fact < facts; ++fact) {
    batch.facts.push_back(with_checksum(takt::FactRow{{"held_job", "", commit, fact}, body}));
    if (commit > kFactLifetime)
      batch.erased.push_back({"held_job", "", commit - kFactLifetime, fact});
  }
  for (std::int64_t event = 0; event < events; ++event) {
    const std::int64_t number = takt::as_integer(commit) * events + event;
    batch.events.push_back(with_checksum(takt::EventRow{number, number, number / 8, number, body}));
  }
  return batch;
}

std::int64_t time_commit(takt::RowStore& store, const takt::RowBatch& batch) {
  const takt::Time began = takt::link_time();
  store.commit(batch);
  return (takt::link_time() - began).micros();
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 5) return 2;
  const takt::NodeDirectory directory(arguments[1]);
  takt::Journal::create(directory.journal(), "coordinator");
  takt::Journal sqlite(directory.journal(), "coordinator");
  takt::postgres::JournalRows postgres(
      directory, {.connection = arguments[2], .shop = directory.path()}, "coordinator");
  postgres.create(std::random_device()(), [] {});
  for (int commit = 1; commit <= kWarmUpCommits + kTimedCommits; ++commit) {
    const takt::RowBatch batch =
        batch_of(commit, std::stoul(arguments[3]), std::stol(arguments[4]));
    const std::int64_t in_sqlite = time_commit(sqlite, batch);
    const std::int64_t in_postgres = time_commit(postgres, batch);
    if (commit > kWarmUpCommits) fmt::print("{} {}\n", in_sqlite, in_postgres);
  }
}
