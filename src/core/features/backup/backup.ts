import type { Context } from '../../binding/context.ts';
import type { DataOwner } from './saved-data.ts';

export async function exportData(_context: Context, _owner: DataOwner): Promise<Blob> {
  throw new Error();
}

export async function importData(_context: Context, _owner: DataOwner, _file: Blob): Promise<void> {
  throw new Error();
}
