#include "node/controllers/handshake.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "shop/text.h"

namespace takt {
namespace {

constexpr auto kOutcomeNames =
    std::to_array<std::string_view>({"done", "running", "failed", "unsent", "recalled"});

}  // namespace

std::optional<Handshake> Handshake::accept_start(const Start& start, const Reading& reading) const {
  if (!can_accept(start.sequence)) return std::nullopt;
  return Handshake{start.sequence, reading.next_id(id), Outcome::running};
}

std::optional<Handshake::Outcome> Handshake::outcome_in(const Reading& reading) const {
  if (reading.failed == id) return Outcome::failed;
  if (reading.done == id) return Outcome::done;
  return reading.started == id ? std::optional(Outcome::running) : std::nullopt;
}

State Handshake::state(Condition condition) const {
  State state{.sequence = sequence,
              .busy = outcome == Outcome::running,
              .condition = condition,
              .failed = outcome != Outcome::running && outcome != Outcome::done};
  if (outcome == Outcome::unsent || outcome == Outcome::recalled) {
    state.work = std::make_shared<const WorkReport>(WorkReport{
        outcome == Outcome::unsent ? WorkReport::Phase::shown : WorkReport::Phase::recalled});
  }
  return state;
}

std::string Handshake::text() const {
  return fmt::format("{} {} {}", sequence, id, kOutcomeNames.at(static_cast<std::size_t>(outcome)));
}

std::optional<Handshake> Handshake::parse(std::string_view text) {
  const std::vector<std::string_view> words = split(text, ' ');
  if (words.size() != 3) return std::nullopt;
  const auto sequence = parse_integer(words[0]);
  const auto id = parse_integer(words[1]);
  const auto* const outcome = std::ranges::find(kOutcomeNames, words[2]);
  if (!sequence || !id || outcome == kOutcomeNames.end()) return std::nullopt;
  return Handshake{static_cast<std::uint64_t>(*sequence), static_cast<CommandId>(*id),
                   static_cast<Outcome>(outcome - kOutcomeNames.begin())};
}

}  // namespace takt
