// Makes a virtual phone into a camera, which takes pictures by WPD's own command.
import { existsSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../../helpers/attempt';
import { makeFolders, renameFileWithoutReplacing } from '../../../host/files';
import { DEVICE_ID, DeviceType, Form, STILL_CAPTURE_ID } from '../../../protocol/enums';
import { WpdError } from '../../../protocol/errors';
import { DNG_FORMAT } from '../../../protocol/formats';
import type { Key } from '../../../protocol/names';
import { asDate, asNumber, type Values } from '../../../protocol/values';
import type { Faults } from '../faults/faults';
import type { Equipment } from '../phone';
import { fixedTree, routedTree } from '../phone/device-tree';
import type { DeviceState } from '../state';
import { canonicalId, functionalObject, propertyAttributes, type ContentTree } from '../tree';
import { dng, frame, jpeg } from './pictures';
import { SETTINGS, type Exposure } from './settings';

const FILES_A_FOLDER = 9999;

const choicesOf = (key: Key): (number | string)[] | undefined => SETTINGS[key as keyof typeof SETTINGS]?.choices;

class DemoCamera {
  readonly #state: DeviceState;
  readonly #root: string;
  readonly #faults: Faults;
  #presses = 0;

  constructor(state: DeviceState, root: string, faults: Faults) {
    this.#state = state;
    this.#root = root;
    this.#faults = faults;
  }

  /** The DEVICE object, with a clock that can be set. */
  deviceTree(inner: ContentTree): ContentTree {
    return {
      ...inner,
      children: (id) => [...inner.children(id), ...(this.#faults.locked ? [] : [STILL_CAPTURE_ID])],
      values: (id) => ({ ...inner.values(id), WPD_DEVICE_TYPE: DeviceType.camera, WPD_DEVICE_DATETIME: this.#now() }),
      attributes: (_id, key) => propertyAttributes(key === 'WPD_DEVICE_DATETIME'),
      write: (id, key, value) => this.#state.set(id, { [key]: value, WPD_OBJECT_DATE_MODIFIED: new Date() }),
    };
  }

  /** The functional object, whose properties are the settings and whose data is the live view. */
  captureTree(): ContentTree {
    const identity = functionalObject(
      STILL_CAPTURE_ID,
      STILL_CAPTURE_ID,
      'WPD_FUNCTIONAL_CATEGORY_STILL_IMAGE_CAPTURE',
    );
    return {
      ...fixedTree(new Map([[STILL_CAPTURE_ID, identity]])),
      values: () => ({ ...identity, ...this.#settings() }),
      attributes: (_id, key) => {
        const choices = choicesOf(key);
        const form = choices && {
          WPD_PROPERTY_ATTRIBUTE_FORM: Form.enumeration,
          WPD_PROPERTY_ATTRIBUTE_ENUMERATION_ELEMENTS: choices,
        };
        return { ...propertyAttributes(choices !== undefined), ...form };
      },
      write: (id, key, value) => {
        if (!choicesOf(key)?.some((choice) => choice === value))
          throw new WpdError('invalid', `That is no choice for ${key}`);
        this.#state.set(id, { [key]: value });
      },
      resources: () => ['WPD_RESOURCE_DEFAULT'],
      openResource: (_id, key) => {
        if (key !== 'WPD_RESOURCE_DEFAULT') throw new WpdError('not-found', `The object has no ${key}`);
        const data = frame(this.#exposure(), this.#now());
        return {
          size: data.length,
          read: (into, position) => data.copy(into, 0, Math.min(position, data.length)),
          close: () => undefined,
        };
      },
    };
  }

  shoot(): void {
    const { noFocus, full } = this.#faults;
    if (full)
      throw new WpdError('full', "The camera's card is full", { advice: 'Change the card, or free some space on it.' });
    if (noFocus && ++this.#presses % noFocus === 0) throw new WpdError('failed', 'The camera found no focus');
    const format = this.#settings().WPD_STILL_IMAGE_CAPTURE_FORMAT;
    const [exposure, time, stem] = [this.#exposure(), this.#now(), this.#nextStem()];
    if (format !== DNG_FORMAT) this.#save(`${stem}.JPG`, jpeg(exposure, time), time);
    if (format !== 'WPD_OBJECT_FORMAT_EXIF') this.#save(`${stem}.DNG`, dng(exposure, time), time);
  }

  #stored(id: string): Values {
    return this.#state.objects.get(id)?.values ?? {};
  }

  #settings(): Values {
    const stored = this.#stored(STILL_CAPTURE_ID);
    return Object.fromEntries(Object.entries(SETTINGS).map(([key, { usual }]) => [key, stored[key as Key] ?? usual]));
  }

  #exposure(): Exposure {
    const settings = this.#settings();
    const number = (key: keyof typeof SETTINGS): number => asNumber(settings[key]) ?? 0;
    return {
      iso: number('WPD_STILL_IMAGE_EXPOSURE_INDEX'),
      fNumber: number('WPD_STILL_IMAGE_FNUMBER') / 100,
      seconds: number('WPD_STILL_IMAGE_EXPOSURE_TIME') / 10_000,
      bias: number('WPD_STILL_IMAGE_EXPOSURE_BIAS_COMPENSATION') / 1000,
      whiteBalance: number('WPD_STILL_IMAGE_WHITE_BALANCE'),
    };
  }

  /** Its clock has run on since it was set. */
  #now(): Date {
    const { WPD_DEVICE_DATETIME: setTo, WPD_OBJECT_DATE_MODIFIED: setAt } = this.#stored(DEVICE_ID);
    return new Date(Date.now() + (asDate(setTo)?.getTime() ?? 0) - (asDate(setAt)?.getTime() ?? 0));
  }

  /** As on a real camera, the numbers go on where files were deleted. */
  #nextStem(): string {
    for (let taken = asNumber(this.#stored(STILL_CAPTURE_ID).WPD_MEDIA_USE_COUNT) ?? 0; ; taken++) {
      const folder = join(this.#root, 'DCIM', `${100 + Math.floor(taken / FILES_A_FOLDER)}_DEMO`);
      const stem = join(folder, `DSC_${String(1 + (taken % FILES_A_FOLDER)).padStart(4, '0')}`);
      if (['JPG', 'DNG'].some((extension) => existsSync(`${stem}.${extension}`))) continue;
      this.#state.set(STILL_CAPTURE_ID, { WPD_MEDIA_USE_COUNT: taken + 1 });
      makeFolders(folder);
      return stem;
    }
  }

  #save(path: string, data: Buffer, time: Date): void {
    const draft = join(this.#state.folder, `shot-${process.pid}`);
    writeFileSync(draft, data);
    utimesSync(draft, time, time);
    renameFileWithoutReplacing(draft, path);
  }
}

export function cameraEquipment(root: string, faults: Faults): Equipment {
  return (inner, state) => {
    const camera = new DemoCamera(state, root, faults);
    const trees: Record<string, ContentTree> = {
      [DEVICE_ID]: camera.deviceTree(inner),
      [STILL_CAPTURE_ID]: camera.captureTree(),
    };
    return {
      tree: routedTree((id) => (Object.hasOwn(trees, id) && trees[id]) || inner),
      serve(channel) {
        channel.handlers.WPD_COMMAND_STILL_IMAGE_CAPTURE_INITIATE = ({ objectId }) => {
          if (canonicalId(objectId) !== STILL_CAPTURE_ID)
            throw new WpdError('invalid', `The object "${objectId}" takes no pictures`);
          camera.shoot();
          return {};
        };
        const photographer =
          faults.photographer && setInterval(() => attempt(() => camera.shoot()), faults.photographer).unref();
        channel.onClose(() => clearInterval(photographer));
      },
    };
  };
}
