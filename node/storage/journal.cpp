#include "node/storage/journal.h"

#include <fmt/format.h>

#include "shop/input_error.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr int kApplicationId = 0x54616B74;  // "Takt"

void write_version(Database& database) {
  // Some pragmas act when they are compiled, but this one acts each time that it is run.
  database.run(fmt::format("PRAGMA user_version = {}", kJournalFormat));
}

}  // namespace

void Journal::create(const std::string& path, const std::string& owner) {
  Database database(path, true);
  database.run("PRAGMA journal_mode = WAL");
  database.transact([&] {
    database.run("CREATE TABLE IF NOT EXISTS owner (address TEXT NOT NULL)");
    // The table has row ids, so that its keys are in an index of their own. Without them, each
    // search that passes a large order reads all of it. The journals of 0.1 have none, and work.
    database.run(
        "CREATE TABLE IF NOT EXISTS facts (kind TEXT, peer TEXT, first INTEGER, second INTEGER, "
        "body BLOB NOT NULL, PRIMARY KEY (kind, peer, first, second))");
    if (database.run("SELECT count(*) FROM facts") != "0") {
      throw InputError({path}, "this journal holds a shop's work, so it is not replaced");
    }
    database.run("DELETE FROM owner");
    database.run("INSERT INTO owner VALUES (?)", {owner});
    database.run(fmt::format("PRAGMA application_id = {}", kApplicationId));
    write_version(database);
  });
}

Journal::Journal(const std::string& path, const std::string& owner) : database_(path, false) {
  if (database_.run("PRAGMA application_id") != std::to_string(kApplicationId)) {
    throw InputError({path}, "this is not a Takt journal");
  }
  if (const std::string format = database_.run("PRAGMA user_version");
      format != std::to_string(kJournalFormat)) {
    throw InputError(
        {path},
        fmt::format("the journal has format {}, and this program reads format {}; use a newer Takt",
                    format, kJournalFormat));
  }
  if (const std::string found = database_.run("SELECT address FROM owner"); found != owner) {
    throw InputError(
        {path}, fmt::format("this is the journal of {}, not of {}", quote(found), quote(owner)));
  }
  if (const std::string problem = database_.run("PRAGMA quick_check(facts)"); problem != "ok") {
    throw InputError({path},
                     "the journal is damaged: " +
                         quote(problem.substr(0, problem.find('\n', problem.find('\n') + 1))));
  }
}

void Journal::read(const Reader& reader) {
  database_.each(
      "SELECT kind, first, body FROM facts ORDER BY kind, first, second, peer", {},
      [&](const Database::Row& row) { reader(row.bytes(0), row.integer(1), row.bytes(2)); });
}

void Journal::commit(const std::vector<Change>& changes, const std::function<void()>& also) {
  database_.transact([&] {
    for (const auto& [kind, peer, first_key, second_key, body] : changes) {
      const auto first = static_cast<std::int64_t>(first_key);
      const auto second = static_cast<std::int64_t>(second_key);
      if (body) {
        database_.run("REPLACE INTO facts VALUES (?, ?, ?, ?, ?)",
                      {kind, peer, first, second, Database::Blob{*body}});
      } else {
        database_.run("DELETE FROM facts WHERE kind = ? AND peer = ? AND first = ? AND second = ?",
                      {kind, peer, first, second});
      }
    }
    if (also) also();
    if (changes.empty()) write_version(database_);
  });
}

}  // namespace takt
