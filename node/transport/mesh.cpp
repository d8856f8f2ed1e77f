#include "node/transport/mesh.h"

#include <sys/resource.h>

#include <optional>
#include <utility>

#include "shop/text.h"

namespace takt {
namespace {

/// Each peer takes three descriptors. The usual soft limit of 1,024 matters only to `select`.
void allow_all_descriptors() {
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

}  // namespace

Mesh::Mesh(const Services& services, KeyPair keys, const LinkTiming& timing, Handler handler)
    : services_(services),
      keys_(std::move(keys)),
      life_(timing.max_letter_delay()),
      handler_(std::move(handler)) {
  allow_all_descriptors();
  for (const auto& [address, party] : services.cluster->parties) {
    if (party.key != keys_.public_key) continue;
    listeners_.try_emplace(
        party.endpoint, *services.loop, *services.authenticator, Service::letters, party.endpoint,
        keys_, *services.refusals,
        [this](Listener::Caller caller, std::string_view frame) { on_frame(caller.key, frame); });
  }
}

const ClusterConfig::Peer* Mesh::find(Address party) const {
  const auto found = services_.cluster->parties.find(party.text(services_.codec->names()));
  return found == services_.cluster->parties.end() ? nullptr : &found->second;
}

Dialer* Mesh::dialer_for(Address party) {
  const ClusterConfig::Peer* callee = find(party);
  if (callee == nullptr) return nullptr;
  return &dialers_.try_emplace(callee->endpoint, *services_.loop, *callee, keys_, life_)
              .first->second;
}

void Mesh::send(const Letter& letter) {
  if (Dialer* dialer = dialer_for(letter.to)) dialer->send(services_.codec->encode_letter(letter));
}

void Mesh::on_frame(std::string_view key, std::string_view frame) {
  const Time arrived = link_time();
  const auto require_key = [&](Address party, std::string_view expected,
                               std::string_view otherwise) {
    const ClusterConfig::Peer* listed = find(party);
    if (listed != nullptr && listed->key == expected) return;
    throw WireError(fmt::format("{} {}", otherwise, quote(party.text(services_.codec->names()))));
  };
  std::optional<Letter> letter;
  try {
    if (frame.size() > kLargestLetter)
      throw WireError(fmt::format("a letter has over {} bytes", kLargestLetter));
    letter = services_.codec->decode_letter(frame);
    require_key(letter->from, key, "another's key speaks as");
    require_key(letter->to, keys_.public_key, "a letter is for another,");
  } catch (const WireError& error) {
    services_.refusals->note(error.what());
    return;
  }
  handler_(*letter, arrived);
}

}  // namespace takt
