const CLIENT_FILE: RegExp =
  /^(\._.*|\.DS_Store|\.localized|\.hidden|\.Trashes|\.Trash(-\d+)?|\.fseventsd|\.Spotlight-V100|\.TemporaryItems|\.VolumeIcon\.icns|\.metadata_.*index.*|\.ql_disable\w+|\.xdg-volume-info|desktop\.ini|Thumbs\.db|autorun\.inf)$/is;

/** What Finder and Explorer probe for and scatter about. It is kept off the device. */
export function isClientFileName(name: string): boolean {
  return CLIENT_FILE.test(name);
}
