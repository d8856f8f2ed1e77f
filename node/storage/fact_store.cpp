#include "node/storage/fact_store.h"

#include <array>
#include <map>

#include "shop/input_error.h"

namespace takt {
namespace {

/// In the order of the alternatives of `Fact`. Journals store these names, so none may change.
constexpr auto kFactKinds = std::to_array<std::string_view>(
    {"identity",         "link_count",      "outgoing",      "routed_job",     "fencing",
     "machine_work",     "cancelled_order", "learned",       "order_terms",    "order_state",
     "booking",          "held_job",        "revise",        "machine_use",    "user_list",
     "event_log",        "pending_event",   "event_cursor",  "archive_totals", "journal_state",
     "journal_position", "peer_position",   "journal_fault", "recovery",       "event",
     "past_order",       "expiry"});
static_assert(kFactKinds.size() == std::variant_size_v<Fact>);

}  // namespace

std::vector<Fact> FactStore::load() {
  std::vector<Fact> facts;
  try {
    journal_.read([&](auto /*kind*/, auto /*first*/, std::string_view body) {
      facts.push_back(codec_->decode_fact(body));
    });
  } catch (const WireError& error) {
    throw InputError({path_}, std::string("the journal is damaged: ") + error.what());
  }
  return facts;
}

void FactStore::commit(const std::vector<JournalEntry>& entries) {
  std::map<FactKey, const JournalEntry*> latest;
  for (const JournalEntry& entry : entries) latest[entry.key] = &entry;
  std::vector<Journal::Change> changes;
  changes.reserve(latest.size());
  std::vector<const Fact*> archived;
  for (const auto& [key, entry] : latest) {
    if (entry->fact && is_archived(*entry->fact)) {
      archived.push_back(&*entry->fact);
      continue;
    }
    changes.push_back(
        {kFactKinds.at(key.kind), key.peer.text(codec_->names()), key.first, key.second});
    if (entry->fact) changes.back().body = codec_->encode_fact(*entry->fact);
  }
  journal_.commit(changes, [&] {
    for (const Fact* fact : archived) archive_.value().store(*fact);
  });
}

}  // namespace takt
