#include "node/wire/controller.h"

namespace takt::wire {

void write_body(const Start& start, v1::Letter& letter) {
  v1::Start& out = *letter.mutable_start();
  out.set_sequence(start.sequence);
  out.set_order(start.order);
  out.set_part(start.part);
  out.set_operation(start.operation);
  out.set_attempt(start.attempt);
  out.set_setup(start.setup.micros());
  out.set_time(start.time.micros());
}

Start read(const v1::Start& in) {
  require(in.attempt() >= 1, "a start's attempts count from 1");
  return {.sequence = in.sequence(),
          .order = in.order(),
          .part = in.part(),
          .operation = in.operation(),
          .attempt = in.attempt(),
          .setup = read_length(in.setup()),
          .time = read_length(in.time())};
}

void write_body(const Query& /*query*/, v1::Letter& letter) {
  letter.mutable_query();
}

void write_body(const Started& started, v1::Letter& letter) {
  letter.mutable_started()->set_sequence(started.sequence);
}

void write_body(const Done& done, v1::Letter& letter) {
  v1::Done& out = *letter.mutable_done();
  out.set_sequence(done.sequence);
  out.set_needs_rework(done.needs_rework);
  out.set_rework_time(done.rework_time.micros());
}

Done read(const v1::Done& in) {
  return {in.sequence(), in.needs_rework(), read_length(in.rework_time())};
}

void write_body(const Down& down, v1::Letter& letter) {
  v1::Down& out = *letter.mutable_down();
  out.set_cause(kConditions.write(down.cause));
  out.set_repair(down.repair.micros());
}

Down read(const v1::Down& in) {
  require(in.cause() != v1::CONDITION_UP, "a machine is down for no cause");
  return {kConditions.read(in.cause()), read_length(in.repair())};
}

void write_body(const Up& /*up*/, v1::Letter& letter) {
  letter.mutable_up();
}

void write_body(const State& state, v1::Letter& letter) {
  v1::State& out = *letter.mutable_state();
  out.set_sequence(state.sequence);
  out.set_busy(state.busy);
  out.set_condition(kConditions.write(state.condition));
  out.set_repair(state.repair.micros());
}

State read(const v1::State& in) {
  return {in.sequence(), in.busy(), kConditions.read(in.condition()), read_length(in.repair())};
}

}  // namespace takt::wire
