// Made from web/binding/src/protocol.rs by its test.

export type Button = { label: string, tip: string, 
/**
 * None while it cannot be used.
 */
command: Command | null, 
/**
 * As `KeyboardEvent.key` has it.
 */
key: string | null, 
/**
 * None if it is not a toggle.
 */
is_on: boolean | null, colour: Colour, };

export type Colour = "Plain" | "Purple" | "Orange";

export type Command = { "type": "Open", rate: number, seed: [number, number], site: string, } | { "type": "Stored", key: string, } | { "type": "Fetched", path: string, } | { "type": "Song", name: string, channels: number, } | { "type": "Work" } | { "type": "Tick" } | { "type": "Show", tab: Tab, } | { "type": "Dismiss" } | { "type": "OpenLink", link: string, } | { "type": "SetName", name: string, } | { "type": "SetVolume", db: number, } | { "type": "SetHead", id: string, } | { "type": "LoadCorrection", name: string, } | { "type": "SetCorrection", is_on: boolean, amount: number, } | { "type": "RemoveCorrection" } | { "type": "SetMusic", id: string, } | { "type": "ChooseLesson", place: number | null, } | { "type": "ChooseProgramme", name: string, } | { "type": "SetOption", field: number, choice: number, } | { "type": "Start" } | { "type": "DiscardUnfinished" } | { "type": "PickExample", example: number, } | { "type": "NextExample" } | { "type": "SkipIntroduction" } | { "type": "Listen", second: boolean, } | { "type": "Alternate" } | { "type": "SetAnswer", value: number, } | { "type": "NameFault", value: number, } | { "type": "Rate", rating: number, value: number, } | { "type": "ToggleSeveralImages" } | { "type": "Submit", second: boolean | null, } | { "type": "EndRest" } | { "type": "NextQuestion" } | { "type": "Pause", paused: boolean, } | { "type": "EndRound" } | { "type": "ResumeRound" } | { "type": "GiveUp" } | { "type": "ReplayMisses" } | { "type": "TakeNextStep" } | { "type": "LeaveRound" } | { "type": "FindHead" } | { "type": "StartSearch" } | { "type": "HearHead", place: number, } | { "type": "PickHead" } | { "type": "NoDifference" } | { "type": "CloseSearch", accept: boolean, } | { "type": "Import", name: string, } | { "type": "HandedIn", name: string, } | { "type": "Review" } | { "type": "ClearClass" } | { "type": "Describe", title: string, instructions: string, pass_mark: number | null, } | { "type": "ToggleFeedback" };

export type Correction = { name: string, 
/**
 * As SVG.
 */
chart: string, fields: Array<Field>, };

export type Field = { name: string, tip: string, shown: string, 
/**
 * A switch has one choice, which turns it the other way.
 */
is_on: boolean | null, choices: Array<[string, Command]>, };

export type Picture = { "type": "Arcs", own: Array<[number, number]>, reference: Array<[number, number]>, } | { "type": "Heights", own: number | null, reference: number | null, } | { "type": "Targets", angles: Array<number>, aim: number, };

export type Pot = { name: string, value: number, readout: string, detents: Array<number>, ticks: Array<[number, string]>, reference: number | null, is_enabled: boolean, };

export type Progress = { 
/**
 * Each a title, and HTML.
 */
sections: Array<[string, string]>, problems: Array<string>, 
/**
 * A round keeps its results until it ends.
 */
is_withheld: boolean, };

export type Reply = { view: View, 
/**
 * The assets that it lacks, the most pressing first.
 */
wanted: Array<string>, has_work: boolean, 
/**
 * Each key, and the attachment to store under it. With none, it is to be removed.
 */
writes: Array<[string, number | null]>, 
/**
 * For the worklet, in this order.
 */
load: number | null, cue: number | null, };

export type Request = { command: Command, 
/**
 * Seconds since 1970 in UTC, and the seconds by which the user's zone is ahead of UTC.
 */
now: number, zone: number, 
/**
 * Seconds of sound that have played since the last request.
 */
heard: number, };

export type Screen = { 
/**
 * It changes with each page and question, and the focus then starts afresh.
 */
id: string, switches: Array<Button>, kicker: string, title: string, text: Array<string>, warning: string | null, 
/**
 * How many questions are answered, of how many.
 */
answered: [number, number] | null, stage: Stage | null, 
/**
 * As SVG.
 */
chart: string | null, listen: Array<Button>, pot: Pot | null, choices: Array<Button>, lessons: Array<Button>, fields: Array<Field>, figures: Array<[string, string]>, asks_name: boolean, offers_song: boolean, offers_volume: boolean, hand_in: TextFile | null, main: Button | null, others: Array<Button>, 
/**
 * For a screen reader, whenever it changes.
 */
announcement: string, };

export type Stage = { headline: string, details: Array<[string, Colour]>, note: string, 
/**
 * The hidden sound plays.
 */
is_dimmed: boolean, picture: Picture, };

export type Tab = "Train" | "Progress" | "Teach";

export type Teach = { title: string, instructions: string, longest_instructions: number, pass_mark: number | null, 
/**
 * The highest pass mark, and what counts as right. None if the drill has no pass mark.
 */
scoring: [number, string] | null, fields: Array<Field>, link: string | null, 
/**
 * As SVG.
 */
code: string | null, 
/**
 * Why one of those two is missing.
 */
lack: string | null, caution: string, files: number, class: Progress, gradebook: TextFile | null, };

export type TextFile = { name: string, text: string, };

export type View = { tab: Tab, notice: string | null, is_sounding: boolean, 
/**
 * It changes by itself, and so needs ticks.
 */
follows_clock: boolean, name: string, is_name_fixed: boolean, 
/**
 * In dB: the least, the present and the most.
 */
volume: [number, number, number], head: Field, correction: Correction | null, train: Screen | null, progress: Progress | null, teach: Teach | null, };
