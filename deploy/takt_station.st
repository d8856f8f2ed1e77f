(* The PLC's side of Takt's Modbus handshake, in IEC 61131-3 Structured Text.

   THIS HAS NOT RUN ON HARDWARE, and no PLC compiler has compiled it. The tests in tests/deploy
   parse this file with a published grammar, and run it in Takt's own small interpreter against a
   model of PackML's states. They cannot show that your compiler accepts it, or that your PLC
   behaves in the same way. Read it, adapt it, and test it with the machine made safe.

   Takt schedules work. It is not a safety system: guards, interlocks and stops must not depend
   on it.

   Declare a variable of the type TaktRegisters, and map it onto 69 holding registers, from the
   controller's `base`. Call the block once per scan. The block writes registers 62 to 68, and it
   also clears registers 2 and 56, so the mapping must work in both directions for those two.
   docs/controllers.md has the register map. *)

TYPE
    TaktRegisters : ARRAY[0..68] OF UINT;
    TaktNames     : ARRAY[0..47] OF UINT;
END_TYPE

FUNCTION_BLOCK TaktStation
VAR_IN_OUT
    Registers : TaktRegisters;
END_VAR
VAR_INPUT
    PackMlState  : UINT;           (* the machine's state: 4 Idle, 6 Execute, 9 Aborted, ... *)
    JobDone      : BOOL;           (* its rising edge ends the job *)
    JobFailed    : BOOL;           (* its rising edge ends the job, which then waits for a person *)
    LowWordFirst : BOOL := FALSE;  (* must match the controller's `word_order` *)
    (* Set this for a machine that starts from Complete without a reset. *)
    StartsFromComplete : BOOL := FALSE;
    (* A job fails if the machine does not start within this time, or if the machine is back in
       Idle for this time without JobDone. Use T#0S if PackMlState is always 4. *)
    StartLimit : TIME := T#2S;
END_VAR
VAR_OUTPUT
    StartJob     : BOOL;  (* true for one scan; the machine must not keep it for later *)
    Busy         : BOOL;
    TaktAlive    : BOOL;  (* for a lamp; a running job continues without Takt *)
    Attempt      : UINT;
    SetupMs      : UDINT;
    PlannedMs    : UDINT;
    Names        : TaktNames;  (* order, operation and family: 32 bytes each *)
    ResetMachine : BOOL;       (* connect it to PackML's Reset command *)
END_VAR
VAR CONSTANT
    StateClearing  : UINT := 1;
    StateStopped   : UINT := 2;
    StateIdle      : UINT := 4;
    StateStopping  : UINT := 7;
    StateAborting  : UINT := 8;
    StateAborted   : UINT := 9;
    StateResetting : UINT := 15;
    StateComplete  : UINT := 17;
    BeatLength     : TIME := T#100MS;
    GreatestAge    : UDINT := 1800;  (* in beats *)
END_VAR
VAR
    (* Retain none of these across a restart. *)
    Scanned               : BOOL;
    HighOffset, LowOffset : INT;
    I                     : INT;

    BeatClock             : TON;
    LastElapsed           : TIME;
    Uncounted             : TIME;   (* the time that has passed since the last beat *)
    Beat                  : UDINT;
    BeatsSinceStart       : UDINT;  (* it stops at GreatestAge *)
    Silence               : TON;
    LastTaktBeat          : UINT;

    Started, Done, Failed : UINT;
    DoneEdge, FailedEdge  : R_TRIG;
    RestTimer             : TON;
    RestingState          : UINT;   (* the state in which the machine does not work on the job *)
    WasStopped            : BOOL;

    Command, LastCommand  : UINT;
    NewestCommand         : UINT;
    IdOneArrived          : BOOL;   (* since the ids last wrapped or began again *)
    StampTimer            : TON;
    LastStamp             : UINT;
    IdDistance            : UDINT;
    Age, AgeLimit         : UDINT;
    IsForAnotherId, HasJob, InOrder, InTime, CanStart : BOOL;
END_VAR

(* A command that was there before this program started may have run already. The heartbeat
   continues from its register, so that a value from before the start does not look new. *)
IF NOT Scanned THEN
    Scanned := TRUE;
    LastCommand := Registers[1];
    NewestCommand := LastCommand;
    Registers[56] := 0;
    Registers[2] := 0;
    Beat := (UINT_TO_UDINT(Registers[64]) + 1) MOD 65536;
END_IF;

IF LowWordFirst THEN
    HighOffset := 1;
ELSE
    HighOffset := 0;
END_IF;
LowOffset := 1 - HighOffset;

(* The heartbeat counts tenths of a second, whatever the scan time is. Its timer starts again each
   minute within one scan, so it neither runs out nor loses a scan's time. *)
BeatClock(IN := TRUE, PT := T#1H);
Uncounted := Uncounted + (BeatClock.ET - LastElapsed);
LastElapsed := BeatClock.ET;
IF LastElapsed >= T#1M THEN
    BeatClock(IN := FALSE, PT := T#1H);
    BeatClock(IN := TRUE, PT := T#1H);
    LastElapsed := T#0S;
END_IF;
WHILE Uncounted >= BeatLength DO
    Uncounted := Uncounted - BeatLength;
    Beat := (Beat + 1) MOD 65536;
    IF BeatsSinceStart < GreatestAge THEN
        BeatsSinceStart := BeatsSinceStart + 1;
    END_IF;
END_WHILE;

Silence(IN := Registers[0] = LastTaktBeat, PT := T#3S);
LastTaktBeat := Registers[0];
TaktAlive := NOT Silence.Q;

(* The running job ends when the machine says so, or when the machine no longer works on it. *)
IF PackMlState <> RestingState THEN
    RestingState := StateIdle;
END_IF;
IF PackMlState = StateStopping OR PackMlState = StateStopped OR PackMlState = StateAborting
        OR PackMlState = StateAborted OR PackMlState = StateClearing THEN
    WasStopped := TRUE;
END_IF;
RestTimer(IN := Busy AND PackMlState = RestingState, PT := StartLimit);
DoneEdge(CLK := JobDone);
FailedEdge(CLK := JobFailed);
IF Busy THEN
    IF DoneEdge.Q AND NOT FailedEdge.Q THEN
        Done := Started;
        Busy := FALSE;
    ELSIF FailedEdge.Q OR (WasStopped AND PackMlState = StateIdle)
            OR (RestTimer.Q AND StartLimit > T#0S) THEN
        Failed := Started;
        Busy := FALSE;
    END_IF;
END_IF;

(* The heartbeat repeats after 109 minutes. This timer prevents a job that has waited so long for
   its id from looking new again. *)
StampTimer(IN := Registers[2] <> 0 AND Registers[55] = LastStamp, PT := T#10M);
LastStamp := Registers[55];

(* A new command is started or failed in this same scan. If it were kept for later, it could start
   after a person has sent the job elsewhere. Takt never uses an id that is echoed. *)
StartJob := FALSE;
Command := Registers[1];
IF Command <> LastCommand AND Command <> 0
        AND Command <> Started AND Command <> Done AND Command <> Failed THEN
    (* Takt writes an attempt of 1 or more with each job, and its command clears it. So an id
       that arrives late cannot use the job of a command that was handled before it. Nor can it
       use the job of the next command, because a job that has an age limit also names its id. *)
    IsForAnotherId := Registers[56] <> 0 AND Registers[57] <> Command;
    HasJob := Registers[2] <> 0 AND NOT IsForAnotherId;

    (* An older Takt's job names no id, so ids must also count upward. A Takt that lost its
       journal begins again at 1. That cannot be a late id if id 1 has arrived before. *)
    IdDistance := (UINT_TO_UDINT(Command) + 65536 - UINT_TO_UDINT(NewestCommand)) MOD 65536;
    InOrder := NewestCommand = 0 OR (IdDistance > 0 AND IdDistance < 32768)
        OR (Command = 1 AND IdOneArrived);
    (* If Takt began again at another id, this command fails and the next one is in order. *)
    IF InOrder OR HasJob THEN
        IdOneArrived := Command = 1 OR (IdOneArrived AND Command > NewestCommand);
        NewestCommand := Command;
    END_IF;

    (* Age counts whole beats, so the real age is less than Age + 1. *)
    Age := (Beat + 65536 - UINT_TO_UDINT(Registers[55])) MOD 65536;
    AgeLimit := UINT_TO_UDINT(Registers[56]);
    InTime := AgeLimit = 0 OR (Age < AgeLimit AND AgeLimit <= GreatestAge
        AND Age <= BeatsSinceStart AND NOT StampTimer.Q);

    CanStart := PackMlState = StateIdle OR (PackMlState = StateComplete AND StartsFromComplete);
    IF HasJob AND InOrder AND InTime AND CanStart AND NOT Busy THEN
        Attempt := Registers[2];
        SetupMs := UINT_TO_UDINT(Registers[3 + HighOffset]) * 65536
            + UINT_TO_UDINT(Registers[3 + LowOffset]);
        PlannedMs := UINT_TO_UDINT(Registers[5 + HighOffset]) * 65536
            + UINT_TO_UDINT(Registers[5 + LowOffset]);
        FOR I := 0 TO 47 DO
            Names[I] := Registers[7 + I];
        END_FOR;
        Started := Command;
        Busy := TRUE;
        StartJob := TRUE;
        WasStopped := FALSE;
        RestingState := PackMlState;
        RestTimer(IN := FALSE, PT := StartLimit);
        RestTimer(IN := TRUE, PT := StartLimit);
    ELSE
        (* Takt takes a started job as running until Done or Failed names it. If the last job
           failed, Failed now stops naming it, so Started must stop naming it too. *)
        IF NOT Busy THEN
            Started := Done;
        END_IF;
        Failed := Command;
    END_IF;

    (* Another command's job is kept for its own id, until it is too old to start. *)
    IF NOT (IsForAnotherId AND InTime) THEN
        (* The limit is cleared for an older Takt, which never writes it. It is cleared first, so
           that a job that arrives between these lines is refused, and never runs without it. *)
        Registers[56] := 0;
        Registers[2] := 0;
    END_IF;
END_IF;
IF Command <> 0 THEN
    LastCommand := Command;
END_IF;

(* PackML's Start acts only in Idle. Takt takes Complete as ready, so it is shown Resetting. *)
ResetMachine := PackMlState = StateComplete AND NOT Busy AND NOT StartsFromComplete;

(* The signature is the text TAKT. It shows the word order, and that a command's age is checked. *)
Registers[62 + HighOffset] := 16#5441;
Registers[62 + LowOffset] := 16#4B54;
Registers[64] := UDINT_TO_UINT(Beat);
Registers[65] := Started;
Registers[66] := Done;
Registers[67] := Failed;
IF ResetMachine THEN
    Registers[68] := StateResetting;
ELSE
    Registers[68] := PackMlState;
END_IF;
END_FUNCTION_BLOCK
