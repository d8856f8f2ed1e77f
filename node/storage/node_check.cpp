#include "node/storage/node_check.h"

#include <array>

#include "node/storage/database_settings.h"
#include "node/storage/fact_store.h"
#include "node/storage/file_checksums.h"
#include "node/storage/journal.h"
#include "node/storage/journal_files.h"
#include "node/storage/settings_file.h"
#include "shop/text.h"

namespace takt {
namespace {

bool has_local_journal(const NodeDirectory& node_directory) {
  const auto has = [&](const char* file) { return exists(node_directory.path() / file); };
  return !has(DatabaseSettings::kFile) &&
         (has(NodeDirectory::kLock) || has_journal_files(node_directory.journal()));
}

/// Returns what is wrong with the files beside the journal, or nothing.
std::string problem_of_files(const StateDirectory& state, const NodeDirectory& node_directory) {
  try {
    verify_file_checksums(state, node_directory);
    if (exists(node_directory.path() / NodeDirectory::kSettings))
      read_settings_file(node_directory);
    return "";
  } catch (const InputError& error) {
    return error.what();
  }
}

void count_rows(const RowBatch& batch, NodeCheck& check) {
  check.facts += batch.facts.size();
  check.events += batch.events.size();
  check.past_orders += batch.past_orders.size();
  for (const FactRow& row : batch.facts) {
    if (row.key.kind != kFaultRowKind) continue;
    Codec codec;
    const Fact fault = codec.decode_fact(row.body);
    check.result = NodeCheck::Result::faulty;
    check.problem =
        "it waits for takt recover, because " + std::get<JournalFault>(fault).text(codec.names());
  }
}

}  // namespace

std::string_view name_of(NodeCheck::Result result) {
  constexpr auto kNames =
      std::to_array<std::string_view>({"ok", "unused", "faulty", "damaged", "unusable"});
  return kNames.at(static_cast<std::size_t>(result));
}

NodeCheck check_node(const StateDirectory& state, const std::string& name) {
  const NodeDirectory node_directory = state.node_directory(name);
  if (const std::string problem = problem_of_files(state, node_directory); !problem.empty())
    return {name, NodeCheck::Result::damaged, problem};
  if (!has_local_journal(node_directory)) return {name, NodeCheck::Result::unused};
  try {
    NodeCheck check{name};
    Journal(node_directory.journal(), name).read_all([&](const RowBatch& batch) {
      count_rows(batch, check);
    });
    return check;
  } catch (const JournalDamage& damage) {
    return {name, NodeCheck::Result::damaged, damage.what()};
  } catch (const std::runtime_error& error) {
    return {name, NodeCheck::Result::unusable, error.what()};
  }
}

std::string salvage_node(const StateDirectory& state, const std::string& name) {
  const NodeDirectory node_directory = state.node_directory(name);
  if (!has_local_journal(node_directory)) return "";
  const NodeDirectoryLock lock(node_directory, "agent " + quote(name));
  Journal journal(node_directory.journal(), name);
  try {
    journal.read_all(nullptr);
    return "";
  } catch (const JournalDamage& damage) {
    Codec codec;
    return salvage_journal(journal, damage, codec);
  }
}

}  // namespace takt
