#include <gmock/gmock.h>

#include <utility>

#include "formats/text_file.h"
#include "formats/yaml.h"
#include "report/trace/decision_sample.h"
#include "report/trace/duration_histogram.h"
#include "report/trace/information_ages.h"
#include "report/trace/message_kind.h"

namespace takt {
namespace {

constexpr Address kStage = Address::of(StageId(0));
constexpr MachineId kSaw{0};

Clocks second(int count) {
  return {Time(kSecond * count), Time(kSecond * count)};
}

template <std::size_t... kIndices>
std::vector<std::string> kinds_with_directions(std::index_sequence<kIndices...> /*all*/) {
  std::vector<std::string> kinds;
  const auto add = [&](const Message& message) {
    const Directions between_agents = kCoordinatorToStage | kCoordinatorToMachine |
                                      kStageToCoordinator | kStageToStage | kStageToMachine |
                                      kMachineToCoordinator | kMachineToStage;
    if ((traits_of(message).directions & between_agents) != 0) kinds.emplace_back(kind_of(message));
  };
  (add(Message(std::in_place_index<kIndices>)), ...);
  return kinds;
}

TEST(MessageKind, IsTheFieldOfTheSchema) {
  const std::string schema = read_file(TAKT_SOURCE_DIR "/proto/takt/v1/letter.proto");
  const auto kinds =
      kinds_with_directions(std::make_index_sequence<std::variant_size_v<Message>>());
  EXPECT_THAT(kinds, testing::IsSupersetOf({"handover", "demand_change", "beat"}));
  for (const std::string& kind : kinds) EXPECT_THAT(schema, testing::HasSubstr(" " + kind + " = "));
}

TEST(DurationHistogram, GivesPercentilesToThreeDigitsAndTheLongestExactly) {
  DurationHistogram lengths;
  for (int i = 1; i <= 100; ++i) lengths.add(Duration(i * 1234));
  EXPECT_EQ(lengths.percentile(50), Duration(61'700));
  EXPECT_EQ(lengths.percentile(99), Duration(122'000));
  EXPECT_EQ(lengths.longest(), Duration(123'400));

  DurationHistogram constant;
  constant.add(Duration(123'456));
  EXPECT_EQ(constant.percentile(50), Duration(123'456));
}

TEST(DurationHistogram, LeavesNoGapBetweenItsBinsExceptAfterZero) {
  DurationHistogram lengths;
  for (const int seconds : {0, 1, 10, 10}) lengths.add(kSecond * seconds);
  EXPECT_EQ(lengths.bins_json().text(),
            R"([{"from": 0, "to": 0, "count": 1},{"from": 0.3, "to": 1, "count": 1},)"
            R"({"from": 1, "to": 3, "count": 0},{"from": 3, "to": 10, "count": 2}])");
}

class Ages : public testing::Test {
 protected:
  void ask(std::uint64_t enquiry, std::uint64_t job) {
    Ask ask{enquiry};
    ask.ticket.tooling.job = job;
    ages.note({.from = kStage, .to = Address::of(kSaw)}, ask);
  }

  void tell(const Message& message, int sent, int received) {
    ages.note({.from = Address::of(kSaw),
               .to = kStage,
               .sent = second(sent),
               .received = second(received)},
              message);
  }

  static Status status(std::uint64_t number) {
    return {std::make_shared<MachineStatus>(MachineStatus{number})};
  }

  /// In seconds, or -1 if it is not known.
  double age(std::optional<std::uint64_t> job, std::uint64_t heard, int now) {
    const RoutingRecord record{.stage = kStage.stage(),
                               .asked_about = job,
                               .options = {{.machine = kSaw, .heard = heard}}};
    const auto known = ages.take(record, second(now)).at(0);
    return known ? known->shop / kSecond : -1;
  }

  InformationAges ages;
};

TEST_F(Ages, TellApartForecastsThatArriveTogether) {
  ask(1, 100);
  ask(2, 200);
  tell(Forecast{1}, 3, 9);
  tell(Forecast{2}, 5, 9);
  EXPECT_EQ(age(200, 0, 9), 4);
  EXPECT_EQ(age(100, 0, 10), 7);
  EXPECT_EQ(age(100, 0, 10), -1);
}

TEST_F(Ages, IgnoreALateForecastForAnEarlierRoundOfTheJob) {
  ask(1, 100);
  ask(2, 100);
  tell(Forecast{2}, 3, 4);
  tell(Forecast{1}, 5, 6);
  EXPECT_EQ(age(100, 0, 7), 4);
}

TEST_F(Ages, KeepTheStatusInUseBehindAnyNumberInFlight) {
  tell(status(1), 0, 1);
  for (int i = 2; i < 200; ++i) tell(status(i), i, 1000);
  EXPECT_EQ(age({}, 1, 500), 500);
  EXPECT_EQ(age({}, 7, 1000), 993);
  tell(status(1), 1001, 1002);  // The machine has restarted.
  EXPECT_EQ(age({}, 1, 1003), 2);
}

/// The number of sampled decisions for each order, when `orders` take turns for three rounds.
std::map<std::string, int> sampled(int orders, std::size_t limit) {
  Scenario scenario;
  const RoutingRecord::Option option{"cut", scenario.names.machines.intern("saw")};
  const StageId stage = scenario.names.stages.intern("cut");
  DecisionSample sample(limit);
  for (int i = 0; i < 3 * orders; ++i) {
    const RoutingRecord record{
        .stage = stage, .order = std::to_string(i % orders), .options = {option}};
    sample.add({.record = &record, .ages = {std::nullopt}}, {&scenario});
  }
  const DocumentNode data = parse_yaml(sample.json().text(), {});
  EXPECT_EQ(data.find("whole")->value, 3U * orders <= limit ? "true" : "false");
  std::map<std::string, int> counts;
  for (const DocumentNode& decision : data.find("decisions")->items())
    ++counts[decision.find("order")->value];
  return counts;
}

TEST(DecisionSample, KeepsWholeOrdersUpToItsLimit) {
  using testing::_;
  EXPECT_EQ(sampled(10, 30).size(), 10);
  const auto some = sampled(100, 31);
  EXPECT_EQ(some.size(), 10);
  EXPECT_THAT(some, testing::Each(testing::Pair(_, 3)));
  EXPECT_THAT(sampled(1, 2), testing::ElementsAre(testing::Pair("0", 2)));
}

}  // namespace
}  // namespace takt
