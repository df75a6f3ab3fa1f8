/* oxlint-disable typescript/no-explicit-any -- Without the maps, any value has to fit. */

/** The rules of `wire` and `takesStateWhen`, which may call methods, and how they fit an observer's inputs. */
import type { Payload, Reply, RequestKey } from './event-types.js';
import type {
  IfNoInputs,
  InputHint,
  InputName,
  InputsOf,
  MethodArguments,
  MethodReply,
  MethodsOf,
} from './input-types.js';
import type {
  AnswerRule,
  EveryName,
  Heard,
  HeardName,
  IfNoStates,
  IntoRule,
  Validator,
} from './types.js';

/** Calls a method of the observer for a change, an event or a request, and ignores its result. */
export interface CallRule<Value = any> {
  /** The method's name. */
  readonly call: string;
  /** Lets only some values pass. */
  readonly when?: Validator<Value> | undefined;
  /** Turns the value into the method's argument. */
  readonly map?: ((value: Value) => unknown) | undefined;
  readonly into?: never;
  readonly answer?: never;
}

/** Takes requests with a method of the observer, whose result is the reply. */
export interface MethodAnswerRule<Value = any> {
  /** The method's name. */
  readonly answer: string;
  /** Takes only the requests that this lets pass. */
  readonly when?: Validator<Value> | undefined;
  /** Turns the payload into the method's argument. */
  readonly map?: ((value: Value) => unknown) | undefined;
  readonly into?: never;
  readonly call?: never;
}

type Verb = 'into' | 'call' | 'answer';

/**
 * Each form of a rule rules out the fields of the others, where `0` is that of a pair or a list. The
 * compiler can then tell which form was meant, and puts its error on the field that is wrong.
 */
type Without<Field extends Verb | 0> = { readonly [Key in Field]?: never };

type Only<Used extends Verb, Input> = { readonly [Key in Used]: Input } & Without<
  Exclude<Verb | 0, Used>
>;

type When<Used, Value> = Used extends 'into' ? never : Validator<Value> | undefined;

type Fits<Used extends Verb, Input, Value, Takes> = Only<Used, Input> & {
  readonly when?: When<Used, Value>;
  readonly map?: ((value: Value) => Takes) | undefined;
};

type NeedsMap<Used extends Verb, Input, Value, Takes> = Only<Used, Input> & {
  readonly when?: When<Used, Value>;
  readonly map: (value: Value) => Takes;
};

type NeedsGuard<Used extends Verb, Input, Value, Takes> = Only<Used, Input> & {
  readonly when: (now: Value, before: Value | undefined) => now is Value & Takes;
  readonly map?: undefined;
};

/** Only there for its error, which explains why a method cannot answer a request. */
type WrongReply<Method, Gives, Needs> = Only<'answer', Method> & {
  readonly replyThatFitsTheRequest: [method: Gives, request: Needs];
};

/** The rules that bring a `Value` to one input, which takes `Takes`. */
type RulesTo<Used extends Verb, Input, Value, Takes> = [Value] extends [Takes]
  ? Fits<Used, Input, Value, Takes>
  : | NeedsMap<Used, Input, Value, Takes>
    | (Used extends 'into' ? never : NeedsGuard<Used, Input, Value, Takes>);

/** What a method takes: anything if it has no parameter, and nothing if it needs two. */
type Argument<List extends unknown[]> = List extends [unknown, unknown, ...unknown[]]
  ? never
  : [List[0]] extends [void]
    ? unknown
    : List[0];

type IntoRules<Inputs, Value> = {
  [Key in keyof Inputs]-?: RulesTo<'into', Key, Value, Inputs[Key]>;
}[keyof Inputs];

/** For each method, the rules that call it, or that answer with it where a request `Needs` a reply. */
type MethodRules<Used extends Verb, Observer extends InputName, Value, Needs = void> = {
  [Key in keyof MethodsOf<Observer>]-?: [MethodReply<Observer, Key>] extends [
    [Needs] extends [void] ? unknown : Needs,
  ]
    ? RulesTo<Used, Key, Value, Argument<MethodArguments<Observer, Key>>>
    : WrongReply<Key, MethodReply<Observer, Key>, Needs>;
}[keyof MethodsOf<Observer>];

type IfChecked<Observer, Checked, Open> = IfNoInputs<
  Open,
  [Observer] extends [never] ? Open : Checked
>;

/**
 * The rule objects that any key can have. They are a union with a member for each input, and not
 * a check of inferred rules, which is quick and puts an error on the line of its rule.
 */
type Hearing<Observer extends InputName, Value> = IfChecked<
  Observer,
  | IntoRules<InputsOf<Observer>, Value>
  | MethodRules<'call', Observer, Value>
  | Only<'into', InputHint>
  | Only<'call', InputHint>,
  (IntoRule<Value> & Without<'call' | 0>) | (CallRule<Value> & Without<0>)
>;

/** The further rule objects that a request can have. */
type Answering<Observer extends InputName, Value, Needs> =
  | (AnswerRule<Value> & Without<'call' | 0>)
  | IfChecked<
      Observer,
      MethodRules<'answer', Observer, Value, Needs> | Only<'answer', InputHint>,
      MethodAnswerRule<Value> & Without<0>
    >;

type OnlyARequestCanBeAnswered = '' & { readonly request: never };

type AnswersTo<Observer extends InputName, Source, Key, Value> = [Source, Key] extends [
  keyof StruxEventMap,
  RequestKey<Source>,
]
  ? Answering<Observer, Value, Reply<Source, Key>>
  : Only<'answer', OnlyARequestCanBeAnswered>;

/** A pair and a list are no array types, since an array's `map` would hide the types of a rule's. */
type Pair<Value> = {
  readonly 0: 'change' | 'always';
  readonly 1: true | Validator<Value>;
  readonly length: 2;
};

/** Every function has a `call`, so a validator cannot rule that field out. */
type Test<Value> = Validator<Value> & Without<'into' | 'answer' | 0> & { readonly call?: Function };

type List<Rule> = ArrayLike<Rule> & { readonly 0?: Rule };

type Forms<Value, Objects> =
  true | Objects | Test<Value> | ((Pair<Value> | List<Objects>) & Without<Verb>);

/** The rule for one key. An error shows this type, and so names the observer, the source and the key. */
type RuleFor<Observer extends InputName, Source, Key, Value> =
  Forms<Value, Hearing<Observer, Value> | AnswersTo<Observer, Source, Key, Value>> | undefined;

type KeyRules<Observer extends InputName, Source, Values> = {
  readonly [Key in keyof Values]?: RuleFor<Observer, Source, Key, Values[Key]>;
};

/** While `StruxStateMap` is empty, any key that is not declared can have any rule. */
type OpenRules<Observer extends InputName> = {
  readonly [key: string]:
    Forms<any, Hearing<Observer, any> | Answering<Observer, any, void>> | undefined;
};

type SourceRules<Observer extends InputName, Source extends HeardName> = IfNoStates<
  Source extends keyof StruxEventMap
    ? KeyRules<Observer, Source, { [Key in keyof StruxEventMap[Source]]: Payload<Source, Key> }> &
        OpenRules<Observer>
    : OpenRules<Observer>,
  KeyRules<Observer, Source, Heard<Source>>
>;

/**
 * An observer's rules by source, then by key. A key has a `Rule`, a rule that names a method, or a
 * list of rule objects. Give the observer's name to check the rules against its inputs.
 *
 * @example
 * const rules: WireRules<'List'> = {
 *   Folders: { folder: [{ into: 'folder' }, { call: 'closeMail' }] },
 * };
 */
export type WireRules<Observer extends InputName = never> = {
  readonly [Source in EveryName]?: SourceRules<Observer, Source>;
};

type ObserversInStruxInputMap = {
  readonly [Observer in keyof StruxInputMap]?: WireRules<Observer & string>;
};

/** What `wire` takes: the rules of each observer. */
export type Wiring = IfNoInputs<Readonly<Record<string, WireRules>>, ObserversInStruxInputMap>;
