/** A file with no properties or resources in the phone's state, which can therefore go straight into its folder. */
export interface PlainFile {
  path: string;
  modified: Date;
  data: Buffer | string;
}
