import { EosCamera } from './canon-eos';
import { NikonCamera } from './nikon';
import { SonyCamera } from './sony';
import { StandardCamera } from './standard';

/** By the name of the dialect that each speaks. */
export const CAMERAS = { standard: StandardCamera, nikon: NikonCamera, 'canon-eos': EosCamera, sony: SonyCamera };
export const DIALECTS = Object.keys(CAMERAS) as (keyof typeof CAMERAS)[];
