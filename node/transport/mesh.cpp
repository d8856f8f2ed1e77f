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
      time_to_live_(timing.max_message_delay()),
      handler_(std::move(handler)) {
  allow_all_descriptors();
  for (const auto& [address, peer] : services.cluster->peers) {
    if (peer.key != keys_.public_key) continue;
    listeners_.try_emplace(
        peer.endpoint, *services.loop, *services.authenticator, Service::letters, peer.endpoint,
        keys_, *services.refusals,
        [this](Listener::Caller caller, std::string_view frame) { on_frame(caller.key, frame); });
  }
}

const ClusterConfig::Peer* Mesh::find(Address peer) const {
  const auto found = services_.cluster->peers.find(peer.text(services_.codec->names()));
  return found == services_.cluster->peers.end() ? nullptr : &found->second;
}

Dialer* Mesh::dialer_for(Address peer) {
  const ClusterConfig::Peer* remote = find(peer);
  if (remote == nullptr) return nullptr;
  return &dialers_.try_emplace(remote->endpoint, *services_.loop, *remote, keys_, time_to_live_)
              .first->second;
}

void Mesh::send(const Letter& letter) {
  if (Dialer* dialer = dialer_for(letter.to)) dialer->send(services_.codec->encode_letter(letter));
}

void Mesh::on_frame(std::string_view key, std::string_view frame) {
  const Time arrived = link_time();
  const auto require_key = [&](Address peer, std::string_view expected, std::string_view message) {
    const ClusterConfig::Peer* listed = find(peer);
    if (listed != nullptr && listed->key == expected) return;
    throw WireError(fmt::format("{} {}", message, quote(peer.text(services_.codec->names()))));
  };
  std::optional<Letter> letter;
  try {
    if (frame.size() > kMaxLetterBytes)
      throw WireError(fmt::format("a message has over {} bytes", kMaxLetterBytes));
    letter = services_.codec->decode_letter(frame);
    require_key(letter->from, key, "a message has the wrong key for its sender,");
    require_key(letter->to, keys_.public_key, "a message is for another process,");
  } catch (const WireError& error) {
    services_.refusals->note(error.what());
    return;
  }
  handler_(*letter, arrived);
}

}  // namespace takt
