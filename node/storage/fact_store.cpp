#include "node/storage/fact_store.h"

#include <array>
#include <map>
#include <utility>

#include "coordinator/order_book.h"
#include "node/system/log.h"
#include "shop/text.h"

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

RowKey row_key_of(const FactKey& key, const Names& names) {
  return {std::string(kFactKinds.at(key.kind)), key.peer.text(names), key.first, key.second};
}

EventRow event_row(const HistoryEvent& event, std::string body) {
  EventRow row{.number = as_integer(event.number), .time = event.time.micros()};
  if (event.job) row.order_number = as_integer(event.job->order);
  if (event.times) row.started = event.times->started.micros();
  row.body = std::move(body);
  return with_checksum(std::move(row));
}

PastOrderRow past_order_row(const PastOrder& order, std::string body, const Names& names) {
  const BookedOrder past = BookedOrder::of(order);
  const ProductId product = past.spec->product->id;
  return with_checksum(
      PastOrderRow{as_integer(past.number), past.spec->id, past.end().micros(),
                   lower_case(past.spec->id + "\n" + (product ? names.products[product] : "")),
                   std::move(body)});
}

JournalFault::Reason reason_of(JournalDamage::Kind kind) {
  if (kind == JournalDamage::Kind::missing) return JournalFault::Reason::missing;
  return kind == JournalDamage::Kind::stale ? JournalFault::Reason::stale
                                            : JournalFault::Reason::damaged;
}

bool can_decode(std::string_view body, Codec& codec) {
  try {
    codec.decode_fact(body);
    return true;
  } catch (const WireError&) {
    return false;
  }
}

}  // namespace

RowBatch rows_of(const std::vector<JournalEntry>& entries, Codec& codec) {
  std::map<FactKey, const JournalEntry*> latest;
  for (const JournalEntry& entry : entries) latest[entry.key] = &entry;
  RowBatch batch;
  for (const auto& [key, entry] : latest) {
    if (!entry->fact) {
      batch.erased.push_back(row_key_of(key, codec.names()));
      continue;
    }
    const Fact& fact = *entry->fact;
    if (const auto* expiry = std::get_if<Expiry>(&fact)) {
      batch.expire_before = expiry->before.micros();
    } else if (const auto* event = std::get_if<HistoryEvent>(&fact)) {
      batch.events.push_back(event_row(*event, codec.encode_fact(fact)));
    } else if (const auto* past = std::get_if<PastOrder>(&fact)) {
      batch.past_orders.push_back(past_order_row(*past, codec.encode_fact(fact), codec.names()));
    } else {
      batch.facts.push_back(
          with_checksum(FactRow{row_key_of(key, codec.names()), codec.encode_fact(fact)}));
    }
  }
  return batch;
}

FactRow fault_row(const JournalFault& fault, Codec& codec) {
  return rows_of({{key_of(fault), fault}}, codec).facts.at(0);
}

std::string salvage_journal(RowStore& rows, const JournalDamage& damage, Codec& codec) {
  const JournalFault fault{.reason = reason_of(damage.kind()), .detail = damage.detail()};
  return rows.salvage(fault_row(fault, codec),
                      [&](std::string_view body) { return can_decode(body, codec); });
}

FactStore::FactStore(std::unique_ptr<RowStore> rows, Address owner, Codec& codec)
    : rows_(std::move(rows)), owner_(owner), codec_(&codec) {}

void FactStore::log(const std::string& text) const {
  log_line(owner_.text(codec_->names()) + ": " + text);
}

void FactStore::note(const JournalDamage& damage) {
  damage_ = damage;
  log(damage.what());
}

template <typename Call>
auto FactStore::unless_damaged(const Call& call) {
  try {
    if (!damage_) return call();
  } catch (const JournalDamage& damage) {
    note(damage);
  }
  throw StoppedByDamage(damage_.value().what());
}

template <typename Kind, typename Row>
std::vector<Kind> FactStore::decode(const std::vector<Row>& rows) {
  const std::string journal = rows_->name();
  std::vector<Kind> facts;
  facts.reserve(rows.size());
  try {
    for (const Row& row : rows) {
      verify(row, journal);
      if constexpr (std::is_same_v<Kind, Fact>) {
        facts.push_back(codec_->decode_fact(row.body));
      } else {
        facts.push_back(std::get<Kind>(codec_->decode_fact(row.body)));
      }
    }
  } catch (const WireError&) {
    throw JournalDamage(journal, "a record cannot be decoded");
  } catch (const std::bad_variant_access&) {
    throw JournalDamage(journal, "a record is of the wrong kind");
  }
  return facts;
}

std::vector<Fact> FactStore::load() {
  try {
    if (!damage_) return decode<Fact>(rows_->facts());
  } catch (const JournalDamage& damage) {
    note(damage);
  }
  log(salvage_journal(*rows_, damage_.value(), *codec_));
  damage_.reset();
  // Damage to a journal that has just been written ends the process. It would only happen again.
  return decode<Fact>(rows_->facts());
}

void FactStore::commit(const std::vector<JournalEntry>& entries) {
  try {
    unless_damaged([&] { rows_->commit(rows_of(entries, *codec_)); });
  } catch (const StoppedByDamage&) {
    // An empty commit is the test of the disk before `load`, which must be reached.
    if (!entries.empty()) throw;
  }
}

std::vector<HistoryEvent> FactStore::events(const EventFilter& filter) {
  return unless_damaged([&] { return decode<HistoryEvent>(rows_->events(filter)); });
}

std::vector<HistoryEvent> FactStore::attempts(Interval window, std::size_t limit) {
  return unless_damaged([&] { return decode<HistoryEvent>(rows_->attempts(window, limit)); });
}

std::uint64_t FactStore::first_event() {
  return unless_damaged([&] { return rows_->first_event(); });
}

std::optional<PastOrder> FactStore::order(const std::string& id) {
  return unless_damaged([&]() -> std::optional<PastOrder> {
    const std::optional<PastOrderRow> row = rows_->past_order(id);
    if (!row) return std::nullopt;
    return decode<PastOrder>(std::vector{*row}).front();
  });
}

std::vector<PastOrder> FactStore::orders(const ListOrders& list, std::size_t limit) {
  return unless_damaged([&] { return decode<PastOrder>(rows_->past_orders(list, limit)); });
}

}  // namespace takt
