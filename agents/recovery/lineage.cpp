#include "agents/recovery/lineage.h"

#include <algorithm>

#include "shop/random.h"

namespace takt {

bool has_been_through(const JournalState& state, const JournalPosition& position,
                      const JournalPosition& seen) {
  const std::vector<JournalPosition>& ancestors = state.ancestors;
  if (position.covers(seen)) return true;
  if (ancestors.size() >= Lineage::kMaxAncestors && seen.changes < ancestors.front().changes)
    return true;
  return std::any_of(ancestors.rbegin(), ancestors.rend(),
                     [&](const JournalPosition& end) { return end.covers(seen); });
}

std::uint64_t Lineage::new_run(const Turn& turn) const {
  const auto key = [](Time time) { return static_cast<std::uint64_t>(time.micros()); };
  return Random(position_.run).of(key(turn.now())).of(key(turn.link_now())).bits() | 1U;
}

void Lineage::begin_run(Turn& turn) {
  std::vector<JournalPosition>& ancestors = state_.ancestors;
  if (position_) ancestors.push_back(position_);
  if (ancestors.size() > kMaxAncestors) ancestors.erase(ancestors.begin());
  position_ = {new_run(turn), position_.changes + 1};
  turn.store(state_);
  turn.store(position_);
}

void Lineage::note_turn(Turn& turn) {
  if (!turn.will_sync()) return;
  ++position_.changes;
  turn.store(position_);
}

JournalHeader Lineage::header_for(Address peer, std::uint32_t epoch) const {
  JournalHeader header{
      .generation = state_.generation, .position = position_, .seen = seen_of(peer, epoch)};
  if (const auto ancestor = ancestors_for_.find(peer); ancestor != ancestors_for_.end()) {
    header.ancestor = ancestor->second;
  } else if (!state_.ancestors.empty()) {
    header.ancestor = state_.ancestors.back();
  }
  return header;
}

JournalPosition Lineage::seen_of(Address peer, std::uint32_t epoch) const {
  const auto seen = seen_.find(peer);
  if (seen == seen_.end()) return {};
  const bool was_fenced = peer.role() == Address::Role::machine && seen->second.epoch != epoch;
  return was_fenced ? JournalPosition() : seen->second.position;
}

bool Lineage::is_disproved_by(const JournalHeader& header) const {
  return header.generation >= state_.generation && header.seen &&
         !has_been_through(state_, position_, header.seen);
}

bool Lineage::note_seen_by(Address peer, const JournalPosition& seen) {
  if (!seen || seen.run == position_.run || header_for(peer, 0).ancestor.covers(seen)) return false;
  const auto end = std::ranges::find(state_.ancestors, seen.run, &JournalPosition::run);
  ancestors_for_[peer] = end != state_.ancestors.end() ? *end : seen;
  return true;
}

bool Lineage::follow(Address peer, std::uint32_t epoch, const JournalHeader& header, Turn& turn) {
  const JournalPosition seen = seen_of(peer, epoch);
  if (!header.position || seen.covers(header.position)) return true;
  if (seen && seen.run != header.position.run && !header.ancestor.covers(seen)) return false;
  seen_[peer] = {peer, epoch, header.position};
  // After a recovery, a peer relies on having been seen. Otherwise the position shares the commit
  // of whatever the packet changes.
  if (!seen && state_.generation > 0) {
    turn.store(seen_[peer]);
  } else {
    turn.store_lazily(seen_[peer]);
  }
  return true;
}

}  // namespace takt
