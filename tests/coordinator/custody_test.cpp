// Runs each transcript in custody/ against the real agents.
//
// A line that starts with "> " is a command, and the indented lines below it are its output. With
// TAKT_REWRITE_TRANSCRIPTS set, the test writes the output into the files. Read the difference
// before you commit it.
//
//   shop YAML                    A line of the scenario, which must have a product `p`.
//   change YAML                  Replaces the scenario's line with the same key.
//   deploy [forgetting]          Makes new settings from it; if forgetting, as release 0.1 did.
//   install AGENT... | all       Starts the agents with the new settings.
//   order ID [QUANTITY], cancel ID                 Requests to the coordinator.
//   amend ID QUANTITY, pause-order ID, resume-order ID
//   drain MACHINE, resume-machine MACHINE
//   fence MACHINE                It names epoch 0.
//   decide ID VERDICT
//   deliver                      Delivers until nothing is in flight. It prints no "ack".
//   deliver FROM TO [#N]         Delivers what is now in flight on one link, or one message of it.
//   drop FROM TO [#N]
//   duplicate FROM TO [#N]
//   isolate AGENT, reconnect AGENT
//   crash AGENT [before-commit | after-commit]     At once, or at its next commit.
//   restart AGENT
//   fail-commit AGENT            Its next commit fails, and writes nothing.
//   lose-journal AGENT           It gets an empty one.
//   copy-journal AGENT, put-back-journal AGENT
//   mark-journal AGENT [restored]                  As missing, or as restored from a backup.
//   recover AGENT [MACHINE...]   Without those machines.
//   report                       That of the last recovery.
//   pause AGENT, resume AGENT    It handles one more message, and stops before it commits or sends.
//   advance TIME                 Heartbeats go on, and all else stays in flight.
//   finish MACHINE [failed | rework]               Its controller reports the end of the operation.
//   reset MACHINE                Its controller forgets everything.
//   holders                      The jobs in each journal.
//   history [SINCE]              The events after that number.
//   in-flight, orders, status
//   quietly COMMAND              Prints nothing.
//
// The heartbeat is 500 ms. So a message is first sent again after 100 ms, a start lease lasts 1 s,
// a peer counts as silent after 2 s, and a fence waits 4 s.

#include <array>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <sstream>

#include "coordinator/scripted_shop.h"
#include "formats/scenario/load.h"

namespace takt {
namespace {

using Words = std::vector<std::string>;

class Interpreter {
 public:
  /// Returns the command's output. It throws for a command that makes no sense.
  std::vector<std::string> run(const std::string& command) {
    if (command.starts_with("shop ")) {
      yaml_ += command.substr(command.find(' ') + 1) + "\n";
      return {};
    }
    if (!shop_) shop_.emplace(parse_scenario(yaml_, "transcript"));
    if (command.starts_with("change ")) {
      const std::string line = command.substr(command.find(' ') + 1);
      const std::size_t at = yaml_.find("\n" + line.substr(0, line.find(':') + 1)) + 1;
      yaml_.replace(at, yaml_.find('\n', at) - at, line);
      return {};
    }
    std::istringstream stream(command);
    Words words{std::istream_iterator<std::string>(stream), {}};
    const bool is_quiet = words.at(0) == "quietly";
    if (is_quiet) words.erase(words.begin());

    if (!run_request(words) && !run_network_command(words) && !run_process_command(words) &&
        !run_other_command(words))
      throw std::invalid_argument("unknown command: " + command);
    shop_->route();
    const std::vector<std::string> output = shop_->take_output();
    return is_quiet ? std::vector<std::string>() : output;
  }

 private:
  bool run_request(const Words& words) {
    const std::string& verb = words.at(0);
    if (verb == "order") {
      const Quantity quantity = words.size() > 2 ? parse_quantity(words[2]).value() : 1;
      print_orders(ask(AddOrder{.id = words.at(1), .product = "p", .terms = {quantity}}));
    } else if (verb == "cancel") {
      print_orders(ask(CancelOrder{words.at(1)}));
    } else if (verb == "amend") {
      ask(AmendOrder{.id = words.at(1), .quantity = parse_quantity(words.at(2))});
    } else if (verb == "pause-order" || verb == "resume-order") {
      ask(PauseOrder{words.at(1), verb == "pause-order"});
    } else if (verb == "drain") {
      ask(ChangeMachine{words.at(1), ChangeMachine::Action::drain});
    } else if (verb == "resume-machine") {
      ask(ChangeMachine{words.at(1), ChangeMachine::Action::resume});
    } else if (verb == "history") {
      print_events(ask(ListEvents{words.size() > 1 ? std::stoull(words[1]) : 0}));
    } else if (verb == "orders") {
      const Answer answer = ask(ListOrders());
      print_orders(answer);
      if (answer.orders.empty()) shop_->print("none");
    } else if (verb == "status") {
      print_status(ask(AskStatus()));
    } else if (verb == "fence") {
      print_status(ask(FenceMachine{words.at(1)}));
    } else if (verb == "recover") {
      ask(Recover{words.at(1), {words.begin() + 2, words.end()}});
    } else if (verb == "report") {
      print_report(ask(AskStatus()).status.value().recovery.last.value());
    } else if (verb == "decide") {
      decide(words.at(1), words.at(2));
    } else {
      return false;
    }
    return true;
  }

  bool run_network_command(const Words& words) {
    const std::string& verb = words.at(0);
    if (verb == "deliver" && words.size() == 1) {
      shop_->deliver_all();
    } else if (verb == "deliver") {
      shop_->deliver(selection(words));
    } else if (verb == "drop") {
      shop_->drop(selection(words));
    } else if (verb == "duplicate") {
      shop_->duplicate(selection(words));
    } else if (verb == "isolate") {
      shop_->isolate(address(words.at(1)));
    } else if (verb == "reconnect") {
      shop_->reconnect(address(words.at(1)));
    } else if (verb == "in-flight") {
      shop_->print_in_flight();
    } else {
      return false;
    }
    return true;
  }

  bool run_process_command(const Words& words) {
    using enum ScriptedProcess::CommitFault;
    const std::string& verb = words.at(0);
    const auto process = [&]() -> ScriptedProcess& { return shop_->process(address(words.at(1))); };
    if (verb == "crash" && words.size() == 2) {
      process().crash();
    } else if (verb == "crash" && words.at(2) == "before-commit") {
      process().fail_next_commit(crash_before);
    } else if (verb == "crash" && words.at(2) == "after-commit") {
      process().fail_next_commit(crash_after);
    } else if (verb == "fail-commit") {
      process().fail_next_commit(disk_error);
    } else if (verb == "restart") {
      process().start();
    } else if (verb == "lose-journal") {
      process().clear();
    } else if (verb == "copy-journal") {
      process().copy_journal();
    } else if (verb == "put-back-journal") {
      process().put_copy_back();
    } else if (verb == "mark-journal") {
      process().mark_journal(
          {words.size() > 2 ? JournalFault::Reason::restored : JournalFault::Reason::missing});
    } else if (verb == "pause") {
      process().pause_after_next_message();
    } else if (verb == "resume") {
      process().resume();
    } else {
      return false;
    }
    return true;
  }

  bool run_other_command(const Words& words) {
    const std::string& verb = words.at(0);
    if (verb == "advance") {
      shop_->advance(parse_duration(words.at(1), TimeUnit::second).value());
    } else if (verb == "finish") {
      shop_->finish(address("machine/" + words.at(1)).machine(),
                    {.needs_rework = words.back() == "rework", .failed = words.back() == "failed"});
    } else if (verb == "reset") {
      shop_->reset_controller(address("machine/" + words.at(1)).machine());
    } else if (verb == "holders") {
      print_holders();
    } else if (verb == "deploy") {
      shop_->deploy(parse_scenario(yaml_, "transcript"), words.back() == "forgetting");
    } else if (verb == "install") {
      for (const AgentSettings& settings : shop_->deployed()) {
        if (words.at(1) == "all" ||
            std::ranges::count(words, shop_->name(address_of(settings))) > 0)
          shop_->install(settings);
      }
    } else {
      return false;
    }
    return true;
  }

  Address address(const std::string& name) const {
    for (const auto& [agent, process] : shop_->processes()) {
      if (shop_->name(agent) == name) return agent;
      const Address controller = Address::controller_of(agent.machine());
      if (agent.role() == Address::Role::machine && shop_->name(controller) == name)
        return controller;
    }
    throw std::invalid_argument("unknown address: " + name);
  }

  ScriptedShop::Selection selection(const Words& words) const {
    ScriptedShop::Selection chosen{address(words.at(1)), address(words.at(2))};
    if (words.size() > 3) chosen.number = std::stoull(words[3].substr(1));
    return chosen;
  }

  Answer ask(RequestBody body) {
    const auto answer = shop_->request(std::move(body));
    if (!answer) {
      shop_->print("no reply");
      return {};
    }
    if (!answer->refusal.empty()) shop_->print("refused: " + answer->refusal);
    if (answer->repeated) shop_->print("this request was already carried out");
    return *answer;
  }

  /// A second decision about an order repeats the first one's request.
  void decide(const std::string& order, const std::string& verdict) {
    const std::map<std::string, Verdict> verdicts{{"unstarted", Verdict::unstarted},
                                                  {"retry", Verdict::retry},
                                                  {"done", Verdict::done},
                                                  {"finished", Verdict::finished},
                                                  {"scrap", Verdict::scrap}};
    const Answer answer = ask(AskStatus());
    for (const Doubt& doubt : answer.status.value().doubts) legs_[doubt.order_id] = doubt.leg;
    ask(Decide{legs_.at(order), verdicts.at(verdict)});
  }

  void print_orders(const Answer& answer) {
    constexpr std::array kStatuses{"in the pool", "on the floor", "paused",  "being cancelled",
                                   "completed",   "cancelled",    "scrapped"};
    for (const OrderEntry& order : answer.orders)
      shop_->print(order.id + " is " + kStatuses.at(static_cast<std::size_t>(order.status)));
  }

  void print_events(const Answer& answer) {
    for (const HistoryEvent& event : answer.events) {
      std::string line = std::to_string(event.number) + " " + std::string(name_of(event.type));
      for (const std::string& word :
           {event.order_id, event.operation,
            event.machine ? shop_->name(Address::of(event.machine)) : "", event.detail}) {
        if (!word.empty()) line += " " + word;
      }
      shop_->print(line);
    }
  }

  /// It leaves out the agents to which nothing has happened.
  void print_status(const Answer& answer) {
    if (!answer.status) return;
    for (const AgentEntry& agent : answer.status->agents) {
      if (agent.journal_fault) shop_->print(shop_->name(agent.address) + " needs to be recovered");
      for (const std::string& order : agent.beat.parked_orders)
        shop_->print(shop_->name(agent.address) + " has parked " + order);
      if (agent.beat.dropped > 0)
        shop_->print(shop_->name(agent.address) + " has dropped messages");
      if (agent.heard && agent.epoch == 0) continue;
      std::string line =
          shop_->name(agent.address) + (agent.heard ? " is reachable" : " is silent");
      if (agent.epoch > 0) {
        line += ", in epoch " + std::to_string(agent.epoch) + ", its fence " +
                (agent.fencing ? "under way" : "over");
      }
      shop_->print(line);
    }
    for (const Address agent : answer.status->recovery.awaited)
      shop_->print("the recovery waits for " + shop_->name(agent));
    for (const Doubt& doubt : answer.status->doubts) {
      shop_->print(doubt.order_id + " " + doubt.operation + " is in doubt at " +
                   shop_->name(Address::of(doubt.machine)));
    }
  }

  void print_report(const RecoveryReport& report) {
    for (const Address agent : report.recovered) shop_->print("recovered " + shop_->name(agent));
    for (const MachineId machine : report.fenced)
      shop_->print("left out " + shop_->name(Address::of(machine)));
    shop_->print("rebuilt orders: " + std::to_string(report.rebuilt_orders) +
                 ", rebuilt jobs: " + std::to_string(report.rebuilt_jobs) +
                 ", jobs in doubt: " + std::to_string(report.doubted_jobs));
    if (report.orders_may_be_missing) shop_->print("orders may be missing");
    for (const std::string& id : report.abandoned_orders) shop_->print("abandoned " + id);
  }

  void print_holders() {
    std::size_t count = 0;
    for (const auto& [agent, process] : shop_->processes()) {
      const bool is_fenced =
          agent.role() == Address::Role::machine && process.epoch() < epoch_at_coordinator(agent);
      for (const std::string& line : jobs_in_journal(agent, process)) {
        shop_->print(shop_->name(agent) + (is_fenced ? " (fenced) " : " ") + line);
        ++count;
      }
    }
    if (count == 0) shop_->print("none");
  }

  std::uint32_t epoch_at_coordinator(Address machine) {
    return shop_->process(Address::coordinator()).link_to(machine).epoch;
  }

  /// A job in an outbox counts until its receiver has stored it.
  std::vector<std::string> jobs_in_journal(Address agent, const ScriptedProcess& process) {
    std::vector<std::string> lines;
    for (const HeldJob& held : process.all<HeldJob>())
      lines.push_back("holds " + ScriptedShop::text_of(*held.job));
    for (const Outgoing& message : process.all<Outgoing>()) {
      const auto* handover = std::get_if<Handover>(&message.contents->message);
      const LinkCount there = shop_->process(message.to).link_to(agent);
      const bool is_stored =
          there.epoch == process.link_to(message.to).epoch && there.accepted >= message.number;
      if (handover == nullptr || is_stored) continue;
      lines.push_back("is sending " + ScriptedShop::text_of(*handover->job) + " to " +
                      shop_->name(message.to));
    }
    for (const RoutedJob& copy : process.all<RoutedJob>()) {
      lines.push_back("has a copy of " + ScriptedShop::text_of(*copy.job) + " for " +
                      shop_->name(Address::of(copy.machine)) +
                      (copy.started > 0 ? ", which may have started" : ""));
    }
    return lines;
  }

  std::string yaml_ = "orders: [{id: unused, product: p}]\n";  // A scenario must have orders.
  std::optional<ScriptedShop> shop_;
  std::map<std::string, Leg> legs_;
};

/// The transcript with the output that its commands give now.
std::string replay(const std::string& transcript) {
  Interpreter interpreter;
  std::istringstream lines(transcript);
  std::string result;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("  ")) continue;
    result += line + "\n";
    if (line.empty() || line.starts_with('#')) continue;
    if (!line.starts_with("> ")) throw std::invalid_argument("not a command: " + line);
    SCOPED_TRACE(line);
    for (const std::string& output : interpreter.run(line.substr(2)))
      result += "  " + output + "\n";
  }
  return result;
}

const std::filesystem::path kTranscriptFolder = TAKT_SOURCE_DIR "/tests/coordinator/custody";

std::vector<std::string> transcript_names() {
  std::vector<std::string> names;
  std::error_code missing;
  for (const auto& file : std::filesystem::directory_iterator(kTranscriptFolder, missing)) {
    if (file.path().extension() == ".txt") names.push_back(file.path().stem());
  }
  std::ranges::sort(names);
  return names;
}

TEST(CustodyTranscripts, AreFound) {
  EXPECT_FALSE(transcript_names().empty()) << kTranscriptFolder;
}

using Custody = testing::TestWithParam<std::string>;

TEST_P(Custody, GivesTheOutputInItsTranscript) {
  const std::filesystem::path path = kTranscriptFolder / (GetParam() + ".txt");
  std::ostringstream expected;
  expected << std::ifstream(path).rdbuf();
  ASSERT_TRUE(expected.str().starts_with("# ")) << "a transcript first says what it shows";
  ASSERT_NE(expected.str().find("\n> "), std::string::npos) << "it has no command";

  const std::string actual = replay(expected.str());
  if (std::getenv("TAKT_REWRITE_TRANSCRIPTS") != nullptr) std::ofstream(path) << actual;
  EXPECT_EQ(expected.str(), actual);
}

INSTANTIATE_TEST_SUITE_P(Transcript, Custody, testing::ValuesIn(transcript_names()),
                         [](const auto& each) { return each.param; });

}  // namespace
}  // namespace takt
