import { Form } from '../../../protocol/enums';
import type { Values } from '../../../protocol/values';
import { functionalObject, RENDERING_ID } from '../tree';
import { fixedTree, type Branch } from './device-tree';

const WAVE_FORMAT = { mp3: 0x55, wma: 0x161 } as const;

const PROFILES: Values[] = [
  {
    WPD_OBJECT_FORMAT: 'WPD_OBJECT_FORMAT_MP3',
    WPD_MEDIA_TOTAL_BITRATE: {
      WPD_PROPERTY_ATTRIBUTE_FORM: Form.range,
      WPD_PROPERTY_ATTRIBUTE_RANGE_MIN: 32_000,
      WPD_PROPERTY_ATTRIBUTE_RANGE_MAX: 320_000,
      WPD_PROPERTY_ATTRIBUTE_RANGE_STEP: 8000,
    },
    WPD_AUDIO_CHANNEL_COUNT: 2,
    WPD_AUDIO_FORMAT_CODE: WAVE_FORMAT.mp3,
  },
  {
    WPD_OBJECT_FORMAT: 'WPD_OBJECT_FORMAT_WMA',
    WPD_MEDIA_TOTAL_BITRATE: 192_000,
    WPD_AUDIO_CHANNEL_COUNT: 2,
    WPD_AUDIO_FORMAT_CODE: WAVE_FORMAT.wma,
  },
];

/** What the phone says that it can play. */
export function renderingBranch(): Branch {
  const values: Values = {
    ...functionalObject(RENDERING_ID, 'Rendering information', 'WPD_FUNCTIONAL_CATEGORY_RENDERING_INFORMATION'),
    WPD_RENDERING_INFORMATION_PROFILES: PROFILES,
  };
  return { rootId: RENDERING_ID, owns: () => false, tree: fixedTree(new Map([[RENDERING_ID, values]])) };
}
