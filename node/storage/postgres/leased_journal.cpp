#include "node/storage/postgres/leased_journal.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include <utility>

#include "node/storage/postgres/journal_move.h"
#include "node/storage/postgres/journal_rows.h"
#include "node/system/log.h"
#include "node/system/secrets.h"
#include "node/transport/cluster_config.h"

namespace takt::postgres {
namespace {

/// Two processes have the same name only if they need the same lock on the same computer. So a
/// restarted agent knows that its predecessor is dead, and a copy of its folder does not.
std::string holder_name(const NodeDirectory& node_directory, const std::string& host) {
  const std::string boot_id = ShopClock::starting(Time(), 1, Duration()).boot_id;
  struct stat lock{};
  const bool is_known =
      !boot_id.empty() && stat((node_directory.path() / NodeDirectory::kLock).c_str(), &lock) == 0;
  const std::string place =
      is_known ? fmt::format("{} {} {}", boot_id, lock.st_dev, lock.st_ino) : random_secret();
  return host + "@" + hash_of_secret(place).substr(0, 8);
}

}  // namespace

LeasedJournal::LeasedJournal(NodeDirectory node_directory, DatabaseSettings settings, Address owner,
                             Services services)
    : node_directory_(std::move(node_directory)),
      settings_(std::move(settings)),
      codec_(services.codec),
      agent_(owner.text(codec_->names())),
      holder_(holder_name(node_directory_, settings_.host)),
      facts_(open_rows(), owner, *codec_),
      lease_({holder_, settings_.lease}, {this, services.transport, services.runtime},
             [this](const std::string& line) { log(line); }) {}

LeasedJournal::~LeasedJournal() {
  lease_.release();
}

std::unique_ptr<RowStore> LeasedJournal::open_rows() {
  if (agent_.starts_with("machine/")) {
    throw InputError({node_directory_.path() / DatabaseSettings::kFile},
                     "a machine keeps its journal beside its controller; remove this file");
  }
  auto rows = std::make_unique<JournalRows>(node_directory_, settings_, agent_, holder_);
  rows_ = rows.get();
  return rows;
}

LeaseRecord LeasedJournal::read_lease() {
  const auto header = rows_->find();
  if (has_moved_in_ && header && !header->is_retired) return header->lease;
  has_moved_in_ = false;
  move_into_database(node_directory_, settings_, *rows_, *codec_);
  has_moved_in_ = true;
  if (const auto moved = rows_->find()) return moved->lease;
  throw DiskError("the database no longer has the journal");
}

bool LeasedJournal::write(const LeaseCondition& condition, const LeaseRecord& next,
                          const std::vector<JournalEntry>& entries) {
  const bool is_written = rows_->write(condition, next, rows_of(entries, *codec_));
  set_problem("");
  return is_written;
}

void LeasedJournal::on_disk_error(const DiskError& error) {
  set_problem(dynamic_cast<const LeaseError*>(&error) != nullptr ? "" : error.what());
}

void LeasedJournal::set_problem(const std::string& problem) {
  if (std::exchange(problem_, problem) == problem) return;
  log(problem.empty() ? "its journal in the database can be used" : "standing by: " + problem);
}

void LeasedJournal::log(const std::string& text) const {
  log_line(agent_ + ": " + text);
}

}  // namespace takt::postgres
