#include "node/storage/postgres/journal_move.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <system_error>
#include <thread>

#include "node/storage/fact_store.h"
#include "node/storage/journal.h"
#include "node/storage/journal_files.h"
#include "node/storage/postgres/journal_rows.h"
#include "node/system/event_loop.h"
#include "node/system/log.h"
#include "node/system/secrets.h"
#include "node/system/service.h"
#include "shop/text.h"

namespace takt::postgres {
namespace {

namespace fs = std::filesystem;

/// The settings of the database that has the journal, or may have it. They outlast `database.json`,
/// so no file in the folder can be taken for the journal, and the way back is known.
constexpr const char* kMovedFile = "journal.moved.json";
/// It exists during a move into the database, and has the id that the journal gets there. So after
/// a crash, a journal in the database is known to be the copy of the one in the folder.
constexpr const char* kMovingFile = "journal.moving";

/// Calls `action`, and turns the failures of files into `DiskError`.
void with_files(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::system_error& error) {
    throw DiskError(error.what());
  }
}

bool has_file(const NodeDirectory& node_directory, const char* name) {
  return fs::exists(node_directory.path() / name);
}

/// A loss of power must not bring the file back.
void remove_durably(const NodeDirectory& node_directory, const char* name) {
  if (fs::remove(node_directory.path() / name)) sync_folder_of(node_directory.path() / name);
}

bool is_moving(const NodeDirectory& node_directory, std::int64_t id) {
  return has_file(node_directory, kMovingFile) &&
         node_directory.read_secret(kMovingFile) == std::to_string(id);
}

/// A second try keeps the id, because the commit of the first may still arrive.
std::int64_t begin_moving(const NodeDirectory& node_directory) {
  constexpr int kHexDigits = 15;
  std::int64_t id = 0;
  if (has_file(node_directory, kMovingFile))
    id = std::strtoll(node_directory.read_secret(kMovingFile).c_str(), nullptr, 10);
  if (id <= 0) id = std::stoll(random_secret().substr(0, kHexDigits), nullptr, 16);
  node_directory.write(kMovingFile, std::to_string(id) + "\n");
  return id;
}

/// A new or replaced computer starts with a journal that has no work in it.
bool has_work(const std::string& path, const std::string& agent) {
  if (!fs::exists(path)) return false;
  bool found = false;
  try {
    Journal(path, agent).read_all([&](const RowBatch& batch) {
      found = found || std::cmp_less(std::ranges::count(batch.facts, kFaultRowKind,
                                                        [](auto& row) { return row.key.kind; }),
                                     batch.size());
    });
  } catch (const JournalDamage&) {
    return true;
  }
  return found;
}

void copy_rows(RowStore& from, RowStore& to) {
  from.read_all([&](const RowBatch& batch) { to.commit(batch); });
}

void salvage_and_log(RowStore& rows, const JournalDamage& damage, const std::string& agent,
                     Codec& codec) {
  log_line(fmt::format("{}: {}; {}", agent, damage.what(), salvage_journal(rows, damage, codec)));
}

/// Calls `copy`. If `source` is damaged or missing, it first gets the fault that says so.
void copy_or_salvage(RowStore& source, const std::string& agent, Codec& codec,
                     const std::function<void()>& copy) {
  try {
    copy();
  } catch (const JournalDamage& damage) {
    salvage_and_log(source, damage, agent, codec);
    copy();
  }
}

void move_main_copy_in(const NodeDirectory& node_directory, const DatabaseSettings& settings,
                       JournalRows& rows, Codec& codec) {
  const std::string path = node_directory.journal();
  const std::string& agent = rows.agent();
  const auto header = rows.find();
  finish_replacing_journal(path);
  if (header && !header->is_retired) {
    if (!is_moving(node_directory, header->id) && has_work(path, agent)) {
      throw InputError({path}, fmt::format("the database already has a journal of {}, so this one "
                                           "is probably out of date; remove it",
                                           quote(agent)));
    }
  } else if (header && has_file(node_directory, kMovedFile) && !fs::exists(path)) {
    // A move out of the database was begun, and is no longer wanted.
    rows.set_retired(false);
  } else {
    Journal file(path, agent);
    if (has_file(node_directory, kMovedFile) && !fs::exists(path)) {
      const JournalDamage loss(rows.name(),
                               "the database has lost it, or is not the one that had it",
                               JournalDamage::Kind::missing);
      salvage_and_log(file, loss, agent, codec);
    }
    const std::int64_t id = begin_moving(node_directory);
    store_database_settings(node_directory, settings, kMovedFile);
    copy_or_salvage(file, agent, codec, [&] { rows.create(id, [&] { copy_rows(file, rows); }); });
    log_line(agent + ": moved its journal into the database");
  }
  store_database_settings(node_directory, settings, kMovedFile);
  set_journal_aside(path, "moved");
  remove_durably(node_directory, kMovingFile);
}

void check_standby(const NodeDirectory& node_directory, const DatabaseSettings& settings,
                   JournalRows& rows) {
  if (has_work(node_directory.journal(), rows.agent())) {
    throw InputError({node_directory.journal()},
                     "a standby has no journal of its own; move this one to the folder of the main "
                     "copy, or remove it if it is out of date");
  }
  const auto header = rows.find();
  if (header && header->is_retired)
    throw DiskError("the main copy has moved the journal out of the database");
  if (!header) {
    throw DiskError(fmt::format("the database has no journal of {} yet; the main copy makes it",
                                quote(rows.agent())));
  }
  store_database_settings(node_directory, settings, kMovedFile);
}

/// A holder that cannot reach the database still answers until its lease has expired.
void await_expiry(const LeaseRecord& lease) {
  for (const Time end = link_time() + lease.length; link_time() < end;) {
    report_long_task();
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
}

void move_main_copy_out(const NodeDirectory& node_directory, JournalRows& rows, Codec& codec) {
  const std::string& agent = rows.agent();
  // Without a journal in the database, a move into it did not get far, or the journal is lost.
  if (const auto header = rows.find()) {
    rows.set_retired(true);
    await_expiry(rows.find().value_or(*header).lease);
    copy_or_salvage(rows, agent, codec, [&] {
      Journal::replace(node_directory.journal(), agent, "replaced",
                       [&](RowStore& file) { copy_rows(rows, file); });
    });
    log_line(agent + ": moved its journal out of the database");
  }
  remove_durably(node_directory, kMovingFile);
  remove_durably(node_directory, kMovedFile);
}

}  // namespace

bool has_journal_in_database(const NodeDirectory& node_directory) {
  const auto settings = stored_database_settings(node_directory);
  return (settings && settings->standby) || has_file(node_directory, kMovedFile);
}

void move_into_database(const NodeDirectory& node_directory, const DatabaseSettings& settings,
                        JournalRows& rows, Codec& codec) {
  with_files([&] {
    if (settings.standby) {
      check_standby(node_directory, settings, rows);
    } else {
      move_main_copy_in(node_directory, settings, rows, codec);
    }
  });
}

void move_out_of_database(const NodeDirectory& node_directory, const std::string& agent,
                          Codec& codec) {
  const auto settings = stored_database_settings(node_directory, kMovedFile);
  if (!settings) return;
  if (settings->standby) {
    throw InputError({node_directory.path()},
                     "this is the folder of a standby, which cannot run without a database; "
                     "run the main copy instead");
  }
  JournalRows rows(node_directory, *settings, agent);
  try {
    with_files([&] { move_main_copy_out(node_directory, rows, codec); });
  } catch (const DiskError& error) {
    throw DiskError(fmt::format("cannot move its journal out of the database that {} names: {}",
                                kMovedFile, error.what()));
  }
}

}  // namespace takt::postgres
