export interface Link {
  id: string;
  url: string;
  note: string;
  hide_names: boolean;
  hide_places: boolean;
  expires_at: string | null;
  expired: boolean;
  author: string;
  created_at: string;
}
