#include "node/storage/rows.h"

#include <fmt/core.h>

#include <utility>

#include "node/storage/checksum.h"

namespace takt {
namespace {

const char* word_for(JournalDamage::Kind kind) {
  if (kind == JournalDamage::Kind::missing) return "missing";
  return kind == JournalDamage::Kind::stale ? "an old copy" : "damaged";
}

}  // namespace

JournalDamage::JournalDamage(const std::string& journal, std::string detail, Kind kind)
    : InputError({journal}, fmt::format("the journal is {}: {}", word_for(kind), detail)),
      kind_(kind),
      detail_(std::move(detail)) {}

std::uint32_t checksum_of(const FactRow& row) {
  const auto& [kind, peer, first, second] = row.key;
  return Checksum().text(kind).text(peer).number(first).number(second).text(row.body).value();
}

std::uint32_t checksum_of(const EventRow& row) {
  return Checksum()
      .number(row.number)
      .number(row.time)
      .optional(row.order_number)
      .optional(row.started)
      .text(row.body)
      .value();
}

std::uint32_t checksum_of(const PastOrderRow& row) {
  return Checksum()
      .number(row.number)
      .text(row.id)
      .number(row.closed)
      .text(row.search)
      .text(row.body)
      .value();
}

// The texts of a damaged row may be anything, so no message repeats them.
void verify(const FactRow& row, const std::string& journal) {
  if (!is_intact(row))
    throw JournalDamage(journal, "a record of the work in progress has a wrong checksum");
}

void verify(const EventRow& row, const std::string& journal) {
  if (!is_intact(row))
    throw JournalDamage(journal, fmt::format("event {} has a wrong checksum", row.number));
}

void verify(const PastOrderRow& row, const std::string& journal) {
  if (!is_intact(row))
    throw JournalDamage(journal, "the record of a closed order has a wrong checksum");
}

}  // namespace takt
