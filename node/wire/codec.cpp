#include "node/wire/codec.h"

#include <utility>

#include "node/wire/copy_frame.h"
#include "node/wire/desk.h"
#include "node/wire/facts.h"
#include "node/wire/letters.h"
#include "node/wire/settings.h"
#include "node/wire/traces.h"
#include "takt/v1/frame.pb.h"

namespace takt {
namespace {

using wire::require;

std::string serialize_frame(v1::Frame& frame) {
  frame.set_version(kProtocolVersion);
  return wire::serialize(frame);
}

v1::Frame parse_frame(std::string_view bytes, v1::Frame::BodyCase expected, std::string_view kind) {
  auto frame = wire::parse<v1::Frame>(bytes);
  require(frame.version() == kProtocolVersion,
          "the peer speaks version {} of the protocol, and this program speaks version {}",
          frame.version(), kProtocolVersion);
  require(frame.body_case() == expected, "a frame with {} was expected, and another came", kind);
  return frame;
}

/// Splits a turn or its effects into frames of about `kFrameSplitBytes` bytes.
template <typename Body>
class FrameSplitter {
 public:
  /// `body` must be the body of `frame`. Both must outlive this object.
  FrameSplitter(v1::Frame& frame, Body& body) : frame_(&frame), body_(&body), blank_(body) {}

  /// Call this after each item is written into the body.
  void added(const google::protobuf::MessageLite& item) {
    size_ += item.ByteSizeLong();
    if (size_ < kFrameSplitBytes) return;
    body_->set_more(true);
    serialized_.push_back(serialize_frame(*frame_));
    *body_ = blank_;
    size_ = 0;
  }

  void add(const std::vector<Letter>& letters, wire::Context& context) {
    for (const Letter& letter : letters) {
      v1::Letter& out = *body_->add_letters();
      wire::write(letter, out, context);
      added(out);
    }
  }

  std::vector<std::string> finish() {
    serialized_.push_back(serialize_frame(*frame_));
    return std::move(serialized_);
  }

 private:
  v1::Frame* frame_;
  Body* body_;
  Body blank_;
  std::size_t size_ = 0;
  std::vector<std::string> serialized_;
};

}  // namespace

Codec::Codec() : context_(std::make_unique<wire::Context>()) {}

Codec::Codec(const Names& names, OtherNames others) : Codec() {
  context_->names = wire::NameResolver(names, others == OtherNames::learned);
}

Codec::~Codec() = default;

const Names& Codec::names() const {
  return context_->names.all();
}

Address Codec::address(std::string_view text) {
  return context_->names.address(text);
}

std::string Codec::encode_hello(Address agent) const {
  v1::Frame frame;
  frame.mutable_hello()->set_address(agent.text(names()));
  return serialize_frame(frame);
}

Address Codec::decode_hello(std::string_view frame) {
  return address(parse_frame(frame, v1::Frame::kHello, "a hello").hello().address());
}

std::string Codec::encode_settings(const AgentSettings& settings) {
  v1::Frame frame;
  wire::write(settings, *frame.mutable_settings(), context_->names);
  return serialize_frame(frame);
}

AgentSettings Codec::decode_settings(std::string_view frame) {
  return wire::read(parse_frame(frame, v1::Frame::kSettings, "settings").settings(),
                    context_->names);
}

std::vector<std::string> Codec::encode_turn(const Delivery& delivery) {
  v1::Frame frame;
  v1::Turn& turn = *frame.mutable_turn();
  turn.set_shop_time(delivery.clocks.shop.micros());
  turn.set_link_time(delivery.clocks.link.micros());
  turn.set_traces(delivery.traces);
  FrameSplitter frames(frame, turn);
  frames.add(delivery.letters, *context_);
  return frames.finish();
}

bool Codec::decode_turn(std::string_view frame, Address agent, Delivery& delivery) {
  const v1::Frame in = parse_frame(frame, v1::Frame::kTurn, "a turn");
  delivery.clocks = {wire::read_time(in.turn().shop_time()),
                     wire::read_time(in.turn().link_time())};
  delivery.traces = in.turn().traces();
  for (const v1::Letter& letter : in.turn().letters()) {
    require(delivery.letters.emplace_back(wire::read(letter, *context_)).to == agent,
            "a turn contains a message for another agent, {}", letter.receiver());
  }
  return !in.turn().more();
}

std::vector<std::string> Codec::encode_effects(const Effects& effects) {
  v1::Frame frame;
  v1::Effects& body = *frame.mutable_effects();
  FrameSplitter frames(frame, body);
  frames.add(effects.letters, *context_);
  for (const Alarm& alarm : effects.alarms) {
    v1::Effects::Alarm& out = *body.add_alarms();
    out.set_at(alarm.at.micros());
    wire::write(alarm.wake, *out.mutable_wake());
    frames.added(out);
  }
  for (const RoutingRecord& record : effects.routings) {
    v1::RoutingRecord& out = *body.add_routings();
    wire::write(record, out, context_->names);
    frames.added(out);
  }
  return frames.finish();
}

bool Codec::decode_effects(std::string_view frame, Address agent, Effects& effects) {
  const v1::Frame in = parse_frame(frame, v1::Frame::kEffects, "effects");
  for (const v1::Letter& letter : in.effects().letters()) {
    require(effects.letters.emplace_back(wire::read(letter, *context_)).from == agent,
            "a message names another agent as its sender, {}", letter.sender());
  }
  for (const v1::Effects::Alarm& alarm : in.effects().alarms()) {
    effects.alarms.push_back({agent, wire::read_time(alarm.at()), wire::read(alarm.wake())});
  }
  for (const v1::RoutingRecord& record : in.effects().routings())
    effects.routings.push_back(wire::read(record, agent, context_->names));
  return !in.effects().more();
}

std::string Codec::encode_letter(const Letter& letter, std::optional<Time> sent) {
  v1::Frame frame;
  if (sent) frame.set_sent(sent->micros());
  wire::write(letter, *frame.mutable_letter(), *context_);
  return serialize_frame(frame);
}

Letter Codec::decode_letter(std::string_view frame, std::optional<Time>* sent) {
  const v1::Frame in = parse_frame(frame, v1::Frame::kLetter, "a letter");
  if (sent != nullptr && in.has_sent()) *sent = wire::read_time(in.sent());
  return wire::read(in.letter(), *context_);
}

std::string encode_copy_status(const CopyStatus& status) {
  v1::Frame frame;
  wire::write(status, *frame.mutable_copy_status());
  return serialize_frame(frame);
}

std::optional<CopyStatus> decode_copy_status(std::string_view frame) {
  try {
    return wire::read(parse_frame(frame, v1::Frame::kCopyStatus, "a status").copy_status());
  } catch (const WireError&) {
    return std::nullopt;
  }
}

std::string Codec::encode_request(const Request& request) {
  v1::Frame frame;
  frame.mutable_request()->set_token(request.token);
  frame.mutable_request()->mutable_user()->assign(wire::checked_text(request.user));
  wire::write(*request.body, *frame.mutable_request(), *context_);
  return serialize_frame(frame);
}

void Codec::decode_request(std::string_view frame, Request& request) {
  const v1::Frame in = parse_frame(frame, v1::Frame::kRequest, "a request");
  request.token = in.request().token();
  request.user = wire::checked_text(in.request().user());
  request.body = std::make_shared<RequestBody>(wire::read(in.request(), *context_));
}

std::string Codec::encode_reply(const Reply& reply) {
  v1::Frame frame;
  frame.mutable_reply()->set_token(reply.token);
  wire::write(*reply.answer, *frame.mutable_reply(), *context_);
  return serialize_frame(frame);
}

Reply Codec::decode_reply(std::string_view frame) {
  const v1::Frame in = parse_frame(frame, v1::Frame::kReply, "a reply");
  return {in.reply().token(), std::make_shared<Answer>(wire::read(in.reply(), *context_))};
}

std::string Codec::encode_fact(const Fact& fact) {
  v1::Fact out;
  wire::write(fact, out, *context_);
  return wire::serialize(out);
}

Fact Codec::decode_fact(std::string_view bytes) {
  return wire::read(wire::parse<v1::Fact>(bytes), *context_);
}

}  // namespace takt
