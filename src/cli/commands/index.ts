import type { CommandSpec } from '../command';
import { caps } from './caps';
import { cat } from './cat';
import { completion } from './completion';
import { contacts } from './contacts';
import { cp } from './cp';
import { devices } from './devices';
import { doctor } from './doctor';
import { enumerate } from './enum';
import { events } from './events';
import { formats } from './formats';
import { get } from './get';
import { info } from './info';
import { invoke } from './invoke';
import { ls } from './ls';
import { menu } from './menu';
import { methods } from './methods';
import { mkdir } from './mkdir';
import { mv } from './mv';
import { props } from './props';
import { put } from './put';
import { rm } from './rm';
import { send } from './send';
import { services } from './services';
import { sync } from './sync';
import { tree } from './tree';
import { watch } from './watch';

/** In the order of the help. */
export const COMMANDS: CommandSpec[] = [
  menu,
  devices,
  info,
  enumerate,
  ls,
  tree,
  cat,
  get,
  put,
  sync,
  mkdir,
  rm,
  mv,
  cp,
  props,
  caps,
  services,
  methods,
  formats,
  events,
  invoke,
  contacts,
  watch,
  send,
  doctor,
  completion,
];
