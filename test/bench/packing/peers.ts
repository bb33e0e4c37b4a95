/** The rival packers on npm, called for their layouts alone. */
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { PEERS } from '../support';

const importPeer = (file: string) => import(pathToFileURL(path.join(PEERS, 'node_modules', file)).href);

/** Its main entry exports nothing on Node 20. */
export const loadMaxRectsPacker = () => importPeer('maxrects-packer/dist/maxrects-packer.mjs');
