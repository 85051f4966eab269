// WPD's functional object for a camera that takes pictures by PTP's own operation.
import { STILL_CAPTURE_ID } from '../../../protocol/enums';
import type { Key } from '../../../protocol/names';
import { DeviceProperty, Operation } from '../wire/codes';
import type { Responder } from './responder';

/** WPD took these over from PTP, with their units and their numbers for each choice. */
export const STILL_IMAGE_CODES: { [K in Key]?: number } = {
  WPD_STILL_IMAGE_CAPTURE_RESOLUTION: 0x5003,
  WPD_STILL_IMAGE_COMPRESSION_SETTING: DeviceProperty.CompressionSetting,
  WPD_STILL_IMAGE_WHITE_BALANCE: DeviceProperty.WhiteBalance,
  WPD_STILL_IMAGE_RGB_GAIN: 0x5006,
  WPD_STILL_IMAGE_FNUMBER: DeviceProperty.FNumber,
  WPD_STILL_IMAGE_FOCAL_LENGTH: 0x5008,
  WPD_STILL_IMAGE_FOCUS_DISTANCE: 0x5009,
  WPD_STILL_IMAGE_FOCUS_MODE: 0x500a,
  WPD_STILL_IMAGE_EXPOSURE_METERING_MODE: 0x500b,
  WPD_STILL_IMAGE_FLASH_MODE: 0x500c,
  WPD_STILL_IMAGE_EXPOSURE_TIME: DeviceProperty.ExposureTime,
  WPD_STILL_IMAGE_EXPOSURE_PROGRAM_MODE: 0x500e,
  WPD_STILL_IMAGE_EXPOSURE_INDEX: DeviceProperty.ExposureIndex,
  WPD_STILL_IMAGE_EXPOSURE_BIAS_COMPENSATION: DeviceProperty.ExposureBiasCompensation,
  WPD_STILL_IMAGE_CAPTURE_DELAY: 0x5012,
  WPD_STILL_IMAGE_CAPTURE_MODE: 0x5013,
  WPD_STILL_IMAGE_CONTRAST: 0x5014,
  WPD_STILL_IMAGE_SHARPNESS: 0x5015,
  WPD_STILL_IMAGE_DIGITAL_ZOOM: 0x5016,
  WPD_STILL_IMAGE_EFFECT_MODE: 0x5017,
  WPD_STILL_IMAGE_BURST_NUMBER: 0x5018,
  WPD_STILL_IMAGE_BURST_INTERVAL: 0x5019,
  WPD_STILL_IMAGE_TIMELAPSE_NUMBER: 0x501a,
  WPD_STILL_IMAGE_TIMELAPSE_INTERVAL: 0x501b,
  WPD_STILL_IMAGE_FOCUS_METERING_MODE: 0x501c,
  WPD_STILL_IMAGE_UPLOAD_URL: 0x501d,
  WPD_STILL_IMAGE_ARTIST: 0x501e,
};

/** One id, or none. */
export function stillCaptureIds(responder: Responder): string[] {
  return responder.has(Operation.InitiateCapture) ? [STILL_CAPTURE_ID] : [];
}
