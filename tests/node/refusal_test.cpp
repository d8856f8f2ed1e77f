#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <random>

#include "samples.h"
#include "takt/v1/frame.pb.h"

namespace takt::samples {
namespace {

using testing::HasSubstr;

std::string turn_of(Message message) {
  Delivery delivery;
  delivery.letters.emplace_back(Address::of(kMill), kReceiver, std::move(message));
  return Codec(names()).encode_turn(delivery).at(0);
}

std::string refusal_of(const std::function<void()>& call) {
  try {
    call();
  } catch (const WireError& error) {
    return error.what();
  }
  return "accepted";
}

std::string refusal_of_turn(const std::string& frame) {
  Delivery delivery;
  return refusal_of([&] { Codec(names()).decode_turn(frame, kReceiver, delivery); });
}

/// `bytes`, parsed, changed and written again.
template <typename Proto, typename Change>
std::string changed(const std::string& bytes, const Change& change) {
  Proto message;
  EXPECT_TRUE(message.ParseFromString(bytes));
  change(message);
  return message.SerializeAsString();
}

template <typename Proto>
using Faults = std::vector<std::pair<const char*, void (*)(Proto&)>>;

std::string refusal_of_letter(Message message, const std::function<void(v1::Letter&)>& change) {
  return refusal_of_turn(changed<v1::Frame>(turn_of(std::move(message)), [&](v1::Frame& frame) {
    change(*frame.mutable_turn()->mutable_letters(0));
  }));
}

TEST(Refusal, OfFramesThatAreNotThisProtocols) {
  const std::string sound = turn_of(Up{});
  EXPECT_EQ(refusal_of_turn(sound), "accepted");
  EXPECT_THAT(refusal_of_turn(""), HasSubstr("version 0"));
  EXPECT_THAT(refusal_of_turn("GET / HTTP/1.1"), HasSubstr("not a valid takt.v1.Frame"));
  EXPECT_THAT(refusal_of_turn(changed<v1::Frame>(sound, [](auto& frame) { frame.set_version(2); })),
              HasSubstr("speaks version 2"));
  EXPECT_THAT(refusal_of_turn(Codec(names()).encode_hello(kReceiver)),
              HasSubstr("a turn was expected"));
  for (std::size_t size = 0; size < sound.size(); ++size) {
    EXPECT_NE(refusal_of_turn(sound.substr(0, size)), "accepted") << size;
  }
}

TEST(Refusal, SparesUnknownFieldsUpToTheLargestFrame) {
  const auto padded_to = [](std::size_t size) {
    std::string frame = turn_of(Up{}) + "\xFA\x07";  // field 127, of bytes
    const std::size_t length = size - frame.size() - 4;
    for (const int shift : {0, 7, 14}) frame += static_cast<char>(length >> shift | 0x80U);
    frame += static_cast<char>(length >> 21U);
    frame.resize(size);
    return frame;
  };
  EXPECT_EQ(refusal_of_turn(padded_to(kMaxFrameBytes)), "accepted");
  EXPECT_THAT(refusal_of_turn(padded_to(kMaxFrameBytes + 1)), HasSubstr("67108865 bytes"));
}

TEST(Refusal, OfInvalidMessages) {
  const Faults<v1::Letter> faults = {
      {"unknown kind", [](auto& letter) { letter.clear_body(); }},
      {"not an address", [](auto& letter) { letter.set_sender("foreman"); }},
      {"name is missing", [](auto& letter) { letter.set_sender("stage/"); }},
      {"has no stage", [](auto& letter) { letter.set_sender("stage/paint"); }},
      {"for another agent", [](auto& letter) { letter.set_receiver("coordinator"); }},
      {"unknown reason to wake 99",
       [](auto& letter) { letter.mutable_wake()->set_reason(static_cast<v1::Wake::Reason>(99)); }},
      {"negative", [](auto& letter) { letter.mutable_forecast()->set_stay(-1); }},
      {"out of range", [](auto& letter) { letter.mutable_lateness()->set_mean(INT64_MIN); }},
      {"no operation left", [](auto& letter) { letter.mutable_ask(); }},
      {"no cause", [](auto& letter) { letter.mutable_down(); }},
      {"at most 65536 bytes",
       [](auto& letter) { letter.mutable_cancel_order()->set_id(std::string(65'537, 'x')); }}};
  for (const auto& [reason, fault] : faults) {
    EXPECT_THAT(refusal_of_letter(Up{}, fault), HasSubstr(reason));
  }
}

TEST(Refusal, OfJobsThatDoNotFitTheirRoutes) {
  const Faults<v1::Job> faults = {
      {"has no route", [](auto& job) { job.clear_part(); }},
      {"not a valid takt.v1.Part", [](auto& job) { job.set_part("\xFF"); }},
      {"marks do not fit", [](auto& job) { job.add_marks(v1::Job::MARK_OPEN); }},
      {"finished operations does not fit", [](auto& job) { job.set_done(2); }},
      {"can come next", [](auto& job) { job.set_operation(99); }},
      {"cannot do its operation", [](auto& job) { job.set_operation(3); }},
      {"out of sequence", [](auto& job) { job.mutable_plan(0)->set_operation(2); }},
      {"cannot do it", [](auto& job) { job.mutable_plan(0)->set_machine("lathe"); }},
      {"count from 1", [](auto& job) { job.set_attempt(0); }},
      {"at least itself", [](auto& job) { job.set_holds(0); }},
      {"awaits 2 parts", [](auto& job) { job.set_awaited(2); }},
      {"not above it", [](auto& job) { job.set_part_index(0); }},
      {"not a finite number", [](auto& job) { job.set_late_cost(std::nan("")); }}};
  for (const auto& fault : faults) {
    const auto spoil = [&](v1::Letter& letter) { fault.second(*letter.mutable_handover()); };
    EXPECT_THAT(refusal_of_letter(Handover{job()}, spoil), HasSubstr(fault.first));
  }
}

v1::Step& first_step(v1::Product& product) {
  return *product.mutable_parts(0)->mutable_route()->mutable_steps(0);
}

TEST(Refusal, OfProductsThatCannotBeMade) {
  const Faults<v1::Product> faults = {
      {"has no route", [](auto& product) { product.clear_parts(); }},
      {"root has a parent", [](auto& product) { product.mutable_parts(0)->set_parent(1); }},
      {"does not follow its parent",
       [](auto& product) { product.mutable_parts(1)->set_parent(1); }},
      {"unknown kind", [](auto& product) { first_step(product).clear_kind(); }},
      {"no branches", [](auto& product) { first_step(product).mutable_one_of(); }},
      {"no steps", [](auto& product) { first_step(product).mutable_any_order()->add_routes(); }},
      {"no machine", [](auto& product) { first_step(product).mutable_operation()->clear_times(); }},
      {"10,000 years",
       [](auto& product) {
         first_step(product).mutable_operation()->mutable_times(0)->set_time(kLongestTime.micros());
       }},
      {"more than 30 deep", [](auto& product) {
         v1::Step* step = &first_step(product);
         for (int i = 0; i <= kMaxWireRouteDepth; ++i) {
           step = step->mutable_one_of()->add_routes()->add_steps();
         }
       }}};
  for (const auto& fault : faults) {
    const auto spoil = [&](v1::Letter& letter) {
      std::string& product = *letter.mutable_place_order()->mutable_product();
      product = changed<v1::Product>(product, fault.second);
    };
    EXPECT_THAT(refusal_of_letter(PlaceOrder{order()}, spoil), HasSubstr(fault.first));
  }
}

v1::MachineProfile& first_machine(v1::Settings& settings) {
  return *settings.mutable_stage()->mutable_machines(0);
}

TEST(Refusal, OfInvalidSettings) {
  const Faults<v1::Settings> faults = {
      {"unknown kind of agent", [](auto& all) { all.clear_role(); }},
      {"rule has no name", [](auto& all) { all.clear_rules(); }},
      {"no machines", [](auto& all) { all.mutable_stage()->clear_machines(); }},
      {"outside the week", [](auto& all) { first_machine(all).add_shifts(); }},
      {"closure from 0 to 0 is empty", [](auto& all) { first_machine(all).add_closures(); }},
      {"not after the last",
       [](auto& all) {
         first_machine(all).add_clock_changes();
         first_machine(all).add_clock_changes();
       }},
      {"4 parameters",
       [](auto& all) { first_machine(all).mutable_setups(0)->mutable_time()->add_parameters(1); }},
      {"out of order", [](auto& all) {
         first_machine(all).mutable_setups(1)->mutable_time()->set_parameters(0, 9);
       }}};
  const std::string sound = Codec(names()).encode_settings(settings().at(1));
  for (const auto& fault : faults) {
    const std::string frame = changed<v1::Frame>(
        sound, [&](v1::Frame& whole) { fault.second(*whole.mutable_settings()); });
    EXPECT_THAT(refusal_of([&] { Codec().decode_settings(frame); }), HasSubstr(fault.first));
  }
}

TEST(Refusal, OfAMessageInAnothersName) {
  Codec codec(names());
  const std::string frame = codec.encode_effects({letters()}).at(0);
  Effects effects;
  EXPECT_THAT(refusal_of([&] { codec.decode_effects(frame, Address::of(kFit), effects); }),
              HasSubstr("another agent as its sender"));
}

TEST(Refusal, ToSendTextThatNoPeerCouldRead) {
  EXPECT_THAT(refusal_of([] { turn_of(CancelOrder{"caf\xE9"}); }), HasSubstr("not UTF-8"));
}

TEST(Refusal, OrAValidMessageIsAllThatADamagedFrameGives) {
  const google::protobuf::LogSilencer quiet;
  std::mt19937 random(1);
  int accepted = 0;
  int refused = 0;
  for (Letter& letter : letters()) {
    const std::string sound = turn_of(std::move(letter.message));
    for (std::size_t trial = 0; trial < 10 * sound.size(); ++trial) {
      std::string frame = sound;
      frame[trial % frame.size()] = static_cast<char>(random());
      Codec codec;
      const Address self = codec.address("machine/Fräse 2");
      Delivery got;
      if (refusal_of([&] { codec.decode_turn(frame, self, got); }) != "accepted") {
        ++refused;
        continue;
      }
      ++accepted;
      Delivery again;
      const std::string rewritten = codec.encode_turn(got).at(0);
      ASSERT_EQ(refusal_of([&] { codec.decode_turn(rewritten, self, again); }), "accepted");
    }
  }
  EXPECT_GT(accepted, 1000);
  EXPECT_GT(refused, 1000);
}

}  // namespace
}  // namespace takt::samples
