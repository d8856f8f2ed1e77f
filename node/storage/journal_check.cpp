#include "node/storage/journal_check.h"

#include <fmt/core.h>

#include <filesystem>

#include "shop/text.h"

namespace takt {
namespace {

/// `scope` is a table in parentheses, or empty for the whole file.
void check_pages(Database& database, const std::string& scope) {
  std::string problem = database.run("PRAGMA integrity_check" + scope);
  if (problem == "ok") return;
  if (problem.starts_with("***")) problem.erase(0, problem.find('\n') + 1);
  database.report_damage(problem);
}

/// Returns the format. A journal with valid totals is this owner's, whatever its header says.
int check_header(Database& database, const std::string& owner) {
  const std::string& path = database.path();
  const bool has_totals = has_table(database, "totals");
  const auto refuse = [&](const std::string& reason) {
    if (has_totals && Totals::find(database, owner))
      throw JournalDamage(path, "its header has changed");
    throw InputError({path}, reason);
  };
  if (database.run("PRAGMA application_id") != std::to_string(kJournalApplicationId))
    refuse("this is not a Takt journal");
  const std::int64_t format = std::stoll(database.run("PRAGMA user_version"));
  if (format > kJournalFormat) {
    throw InputError(
        {path},
        fmt::format("the journal has format {}, and this program reads format {}; use a newer Takt",
                    format, kJournalFormat));
  }
  if (format != (has_totals ? kJournalFormat : 1))
    throw JournalDamage(path, "its tables are not those of its format");
  if (const std::string found = database.run("SELECT address FROM owner"); found != owner)
    refuse(fmt::format("this is the journal of {}, not of {}", quote(found), quote(owner)));
  return static_cast<int>(format);
}

void check_last_commit(const Database& database, CommitMark found, CommitMark last) {
  // The mark of another journal says nothing about this one.
  if (found.journal != last.journal || found.commits >= last.commits) return;
  throw JournalDamage(
      database.path(),
      fmt::format("{} ends at commit {}, but {} were made",
                  database.found_log() ? "its write-ahead log" : "it", found.commits, last.commits),
      database.found_log() ? JournalDamage::Kind::damaged : JournalDamage::Kind::stale);
}

}  // namespace

Database open_journal_file(const std::string& path) {
  std::error_code error;
  if (!std::filesystem::exists(path, error) && !error)
    throw JournalDamage(path, "there is no such file", JournalDamage::Kind::missing);
  // SQLite would take it for a new database, and delete its log.
  if (std::filesystem::file_size(path, error) == 0) throw JournalDamage(path, "the file is empty");
  return {path, false};
}

int check_structure(Database& database, const std::string& owner, std::optional<CommitMark> mark) {
  const int format = check_header(database, owner);
  if (format == kJournalFormat) {
    check_schema(database, owner);
    check_last_commit(database, Totals::read(database, owner).mark, mark.value_or(CommitMark()));
  }
  // A journal of format 1 is about to be copied, and has no checksums that could show damage later.
  check_pages(database, format == 1 ? "" : "(facts)");
  return format;
}

void check_tally(const Database& database, const char* table, Tally found, Tally committed) {
  if (found == committed) return;
  throw JournalDamage(
      database.path(),
      found.rows == committed.rows
          ? fmt::format("a row of the table '{}' is not the one that was committed", table)
          : fmt::format("the table '{}' has {} of {} rows", table, found.rows, committed.rows));
}

Totals check_journal(const std::string& path, const std::string& owner,
                     std::optional<CommitMark> mark, const RowStore::BatchReader& reader) {
  Database database = open_journal_file(path);
  Totals found;
  database.read_at_once([&] {
    const int format = check_structure(database, owner, mark);
    if (format != 1) check_pages(database, "");
    read_tables(database, format, [&](const RowBatch& batch) {
      found.add(batch);
      if (reader) reader(batch);
    });
    if (format == 1) return;
    const Totals committed = Totals::read(database, owner);
    check_tally(database, "facts", found.facts, committed.facts);
    check_tally(database, "events", found.events, committed.events);
    check_tally(database, "past_orders", found.past_orders, committed.past_orders);
    found.mark = committed.mark;
  });
  return found;
}

}  // namespace takt
