(* The PLC's side of Takt's Modbus handshake, in IEC 61131-3 Structured Text.

   THIS HAS NOT RUN ON HARDWARE, nor through a PLC's compiler. Read it, adapt it, and test it with
   the machine made safe. Takt schedules work. It is not a safety system: guards, interlocks and
   stops must not depend on it.

   Map Registers onto 69 holding registers, from the controller's `base`, and call the block once
   per scan. docs/controllers.md has the register map. *)

FUNCTION_BLOCK TaktStation
VAR_IN_OUT
    Registers : ARRAY[0..68] OF UINT;
END_VAR
VAR_INPUT
    PackMlState  : UINT;           (* the machine's state: 4 Idle, 6 Execute, 9 Aborted, ... *)
    JobDone      : BOOL;           (* its rising edge ends the job *)
    JobFailed    : BOOL;           (* its rising edge ends the job, which then waits for a person *)
    LowWordFirst : BOOL := FALSE;  (* must match the controller's `word_order` *)
END_VAR
VAR_OUTPUT
    StartJob  : BOOL;   (* true for one scan *)
    Busy      : BOOL;
    TaktAlive : BOOL;   (* for a lamp; a running job continues without Takt *)
    Attempt   : UINT;
    SetupMs   : UDINT;
    PlannedMs : UDINT;
    Names     : ARRAY[0..47] OF UINT;  (* order, operation and family: 32 bytes each *)
END_VAR
VAR
    (* Retain none of these across a restart, or retain all and the machine's own progress too. *)
    Scanned       : BOOL;
    LastCommand   : UINT;
    LastTaktBeat  : UINT;
    Started, Done, Failed, Beat : UINT;
    BeatTimer, Silence : TON;
    DoneEdge, FailedEdge : R_TRIG;
    High, Low, I : INT;
END_VAR

(* A command that was there before this program started may have run already. *)
IF NOT Scanned THEN
    Scanned := TRUE;
    LastCommand := Registers[1];
END_IF;

BeatTimer(IN := NOT BeatTimer.Q, PT := T#100MS);
IF BeatTimer.Q THEN
    Beat := (Beat + 1) MOD 32768;
END_IF;
Silence(IN := Registers[0] = LastTaktBeat, PT := T#3S);
LastTaktBeat := Registers[0];
TaktAlive := NOT Silence.Q;

DoneEdge(CLK := JobDone);
FailedEdge(CLK := JobFailed);
IF Busy AND FailedEdge.Q THEN
    Failed := Started;
    Busy := FALSE;
ELSIF Busy AND DoneEdge.Q THEN
    Done := Started;
    Busy := FALSE;
END_IF;

(* A new command is started or failed in this same scan. If it were kept for later, it could start
   after a person has sent the job elsewhere. *)
StartJob := FALSE;
IF Registers[1] <> LastCommand THEN
    LastCommand := Registers[1];
    IF LastCommand <> 0 AND NOT Busy AND (PackMlState = 4 OR PackMlState = 17) THEN
        Low := BOOL_TO_INT(NOT LowWordFirst);
        High := 1 - Low;
        Attempt := Registers[2];
        SetupMs := UINT_TO_UDINT(Registers[3 + High]) * 65536 + UINT_TO_UDINT(Registers[3 + Low]);
        PlannedMs := UINT_TO_UDINT(Registers[5 + High]) * 65536 + UINT_TO_UDINT(Registers[5 + Low]);
        FOR I := 0 TO 47 DO
            Names[I] := Registers[7 + I];
        END_FOR;
        Started := LastCommand;
        Busy := TRUE;
        StartJob := TRUE;
    ELSIF LastCommand <> 0 THEN
        Failed := LastCommand;
    END_IF;
END_IF;

Registers[64] := Beat;
Registers[65] := Started;
Registers[66] := Done;
Registers[67] := Failed;
Registers[68] := PackMlState;
END_FUNCTION_BLOCK
