import { InputError, OutOfReach } from '../expr/errors.js';

/** A formula that reads well but means nothing in the model. As a claim it fails; elsewhere it is bad input. */
export class Senseless extends InputError {
  override readonly name: string = 'Senseless';
}

/** The given numbers break an assumption, or the range of a distribution's argument. */
export class Inadmissible extends InputError {
  override readonly name = 'Inadmissible';
}

/** No exact form is known, though there may be a number once every parameter has a value. */
export class NeedsNumbers extends OutOfReach {
  override readonly name = 'NeedsNumbers';
}

/** It cannot be done for all sizes at once, though it may for each. */
export class NeedsSizes extends OutOfReach {
  override readonly name = 'NeedsSizes';
}

/** A value does not exist: a division by zero, a pole, or an infinite moment. */
export class Singular extends Senseless {
  override readonly name = 'Singular';
}

/** An equation, or the conditions on `unknown` constants, has no solution or more than one. */
export class Unsolvable extends InputError {
  override readonly name = 'Unsolvable';
}
