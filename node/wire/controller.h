#pragma once

#include "agents/protocol/controller_messages.h"
#include "node/wire/context.h"
#include "takt/v1/letter.pb.h"

// Converts the messages of controller.proto. values.h gives the conventions.
namespace takt::wire {

inline constexpr EnumTable<Condition, v1::Condition, 3> kConditions{
    "condition",
    {{{Condition::up, v1::CONDITION_UP},
      {Condition::broken, v1::CONDITION_BROKEN},
      {Condition::off_shift, v1::CONDITION_OFF_SHIFT}}}};

void write_body(const Start& start, v1::Letter& letter, Context& context);
void write_body(const Query& query, v1::Letter& letter);
void write_body(const DeviceProblem& problem, v1::Letter& letter);
void write_body(const Started& started, v1::Letter& letter);
void write_body(const Done& done, v1::Letter& letter);
void write_body(const Down& down, v1::Letter& letter);
void write_body(const Up& up, v1::Letter& letter);
void write_body(const State& state, v1::Letter& letter);

void write(const Start& start, v1::Start& out, const NameResolver& names);
Start read(const v1::Start& in, NameResolver& names);
void write(const Label& label, v1::Start::Label& out, const NameResolver& names);
Label read(const v1::Start::Label& in, NameResolver& names);

Started read(const v1::Started& in);
Done read(const v1::Done& in);
Down read(const v1::Down& in);
State read(const v1::State& in);

}  // namespace takt::wire
