// A camera with nothing but PTP's own operations.
import { refuse } from '../../drivers/mtp/scripted/operations';
import { BUSY, FILES, ScriptedCamera, Type, type Model, type Property } from './camera';

export const STANDARD_OPERATIONS = [...FILES, 0x100b, 0x100e, 0x1014, 0x1015, 0x1016];

export const standardProperties = () =>
  new Map<number, Property>([
    [0x5004, { type: Type.u8, value: 2, choices: [0, 1, 2] }],
    [0x5005, { type: Type.u16, value: 2, choices: [2, 4, 5, 6, 7] }],
    [0x5007, { type: Type.u16, value: 560, choices: [280, 400, 560, 800, 1100] }],
    [0x500d, { type: Type.u32, value: 80, choices: [2, 10, 40, 80, 166, 5000, 20_000] }],
    [0x500f, { type: Type.u16, value: 100, choices: [100, 200, 400, 800] }],
    [0x5010, { type: Type.i16, value: 0, choices: [-1000, -666, -333, 0, 333, 666, 1000] }],
    [0x5011, { type: Type.text, value: '20200101T000000' }],
  ]);

const MODEL: Model = {
  ...{ maker: 'Maker', model: 'Model', vendorId: 0x1d6b, productId: 0x0100, extension: [0, ''] },
  ...{ operations: STANDARD_OPERATIONS, raw: ['DNG', 0x3811] },
};

export class StandardCamera extends ScriptedCamera {
  readonly properties = standardProperties();
  readonly settingCodes = [0x500f, 0x5007, 0x500d, 0x5010, 0x5005, 0x5004];
  /** As it is set on the camera, of which PTP tells nothing. */
  savesRaw = false;
  /** Its next shot begins a new folder. */
  startsFolder = false;

  constructor(model = MODEL) {
    super(model);
    this.answer({
      0x100e: (_, parameters) => {
        if (parameters.some(Boolean)) refuse(0x2008);
        if (this.isExposing) refuse(BUSY);
        if (!this.focuses()) refuse(0x2002);
        this.pressShutter();
      },
    });
  }

  get controlState(): object {
    return {};
  }

  pressShutter() {
    this.expose((files) => {
      if (this.startsFolder) void this.emit(0x4002, this.store.addFolder('101TESTS', 1).handle);
      this.startsFolder = false;
      for (const file of files) void this.emit(0x4002, this.saveToCard(file).handle);
      void this.emit(0x400d, this.transaction);
    });
  }

  protected get kinds(): ('jpeg' | 'raw')[] {
    return this.savesRaw ? ['jpeg', 'raw'] : ['jpeg'];
  }
}
